from beadloss.cli.app import main

main()
