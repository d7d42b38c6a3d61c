"""LibreOffice Calc, through an extension and one worker process."""
