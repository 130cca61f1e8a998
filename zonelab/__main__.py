from zonelab.cli import main

main()
