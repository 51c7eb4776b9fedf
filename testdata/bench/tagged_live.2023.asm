;; About 50,000 live words, as in a compiler that holds a large program: a table of 250 lists of 100 pairs.
;; Each round replaces one list by a new one, so every collection has all of them to copy.
PUSH n250 ALOC PUSH @table PUSH n0 STOR POP

PUSH n150000
:round                                              ;; round
    DUP PUSH n100 PUSH @build CALL                  ;; round list
    SWAP DUP ROT PUSH n250 MOD                      ;; round list slot
    PUSH @table PUSH n0 LOAD SWAP STOR POP
    PUSH n1 SUB DUP PUSH n0 LT PUSH @round JTRUE
POP

;; The sum of all that is left shows that the collections have kept it.
PUSH n0 PUSH n250
:total                                              ;; sum slots
    PUSH n1 SUB DUP ROT                             ;; slot sum slot
    PUSH @table PUSH n0 LOAD SWAP LOAD              ;; slot sum list
:element
    DUP ROT PUSH n0 LOAD ADD SWAP PUSH n1 LOAD
    DUP ISPTR PUSH @element JTRUE
    POP SWAP DUP PUSH n0 LT PUSH @total JTRUE
POP PINT PUSH '\n' PCHR END

;; first length -> a list of the numbers from first on, the last one at its head
:build
    ROT PUSH l0 WTRR
:pair                                               ;; return number left
    SWAP DUP RDRR PUSH @cons CALL WTRR PUSH n1 ADD
    SWAP PUSH n1 SUB DUP PUSH n0 LT PUSH @pair JTRUE
    POP POP RDRR RET

:cons ROT PUSH n2 ALOC DUP ROT PUSH n1 STOR POP DUP ROT PUSH n0 STOR POP RET
:table,1 n0
