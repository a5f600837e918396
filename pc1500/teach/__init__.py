"""Any listing, made ready to teach: its outline in words, its flow chart, and a handout with its port.

All three stand on the routines and loops that `pc1500.port` has recovered, and on the notes in a study.
"""
