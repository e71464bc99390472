from pfsp_bench.cli import main

main()
