from subscriber_sim.cli import main

main()
