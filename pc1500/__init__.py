"""A Sharp PC-1500 with its CE-150 plotter, without their ROMs."""
