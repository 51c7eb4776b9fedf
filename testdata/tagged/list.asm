;; Builds the list of the numbers from 1 to 100 five hundred times, and prints the sum of the last.
    PUSH n500
:round
    PUSH l0 PUSH n100                       ;; rounds list n
:build
    DUP ROT SWAP PUSH @cons CALL SWAP
    PUSH n1 SUB
    DUP PUSH n0 LT PUSH @build JTRUE
    POP WTRR
    PUSH n1 SUB
    DUP PUSH n0 LT PUSH @round JTRUE
:sum                                        ;; the total, with the rest of the list in the root register
    RDRR PUSH n0 LOAD ADD
    RDRR PUSH n1 LOAD DUP WTRR
    ISPTR PUSH @sum JTRUE
    PINT PUSH '\n' PCHR END

:cons                                       ;; first rest return -> pair
    ROT PUSH n2 ALOC
    DUP ROT PUSH n1 STOR
    DUP ROT PUSH n0 STOR
    RET
