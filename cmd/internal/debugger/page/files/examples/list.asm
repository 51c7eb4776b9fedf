;; Builds the list 1, 2, 3, 4 in the
;; heap, and prints its sum.
    PUSH l0 PUSH n4       ;; list n
:build
    DUP ROT SWAP
    PUSH @cons CALL SWAP
    PUSH n1 SUB
    DUP PUSH n0 LT
    PUSH @build JTRUE
    SWAP WTRR             ;; total
:sum
    RDRR PUSH n0 LOAD ADD
    RDRR PUSH n1 LOAD DUP WTRR
    ISPTR PUSH @sum JTRUE
    PINT PUSH '\n' PCHR END

:cons     ;; first rest return -> pair
    ROT PUSH n2 ALOC
    DUP ROT PUSH n1 STOR
    DUP ROT PUSH n0 STOR
    RET
