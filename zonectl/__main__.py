from zonectl.cli import main

main()
