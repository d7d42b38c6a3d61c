from heatsheet.cli import main

main()
