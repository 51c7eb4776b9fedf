// Prints 3, 2 and 1 with their running product, which it keeps in the table.
pushn 1
popt 0
pushn 3
:again
printn
pushc '\s'
emitc 1
grow
pullt 0
multn
grow
popt 0
emitn 1
pushc '\n'
emitc 1
pushn 1
subn
jumpgt 0 :again
halt
