10 "A":REM kept[20]
20 LPRINT "π√[27]√[07]";π;√2
30 FOR I=1TO 2:LPRINT USING "##.#";I/4:NEXT I:END
40 [41][4E][44]=1:PRINT "open
50 [E7][7F]
' End of a program
[FF]
10 "B"LPRINT "SECOND"
