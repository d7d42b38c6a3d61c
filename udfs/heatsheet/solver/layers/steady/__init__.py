"""The exact steady state. `surfaces` first settles any face whose h follows its temperature."""
