from alm_cli.cli.app import main

main()
