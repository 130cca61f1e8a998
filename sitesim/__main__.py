from sitesim.cli import main

main()
