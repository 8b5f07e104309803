#!/bin/sh
# The deep sweep: every claim, well past the audit's ranges. It can be stopped and run again.
out=${1:?usage: deep.sh FOLDER}

sweep() {
    "${BURSTCHECK:-burstcheck}" sweep --out "$out" --no-keep-files "$@"
    case $? in 0 | 1 | 3) ;; *) exit 2 ;; esac  # a refuted or undecided claim is a result, not a failure
}

# Equivalences
sweep thm1 thm2 --t1 1..10 --t2 0..9 --n all --model free
sweep thm1 thm2 --t1 1..5 --t2 0..4 --n all --model strict,leading --budget 40
sweep cor1 --t1 2..4 --t2 0..3 --m 3..4 --n all --model free
sweep thm1 --t1 2 --t2 1 --n 13..20 --model free --engine exhaustive
sweep thm1 thm2 --t1 2..4 --t2 1..2 --n 13..16 --model free --engine exhaustive
sweep thm1 thm2 --t1 2..5 --t2 1..4 --n 64 --engine z3 --model free
sweep thm1 thm2 --t1 2..4 --t2 1..2 --n 2000 --engine fuzz --model free

# Balls, codes and neighbours
sweep eq9.exact thm4.exact --t1 1..10 --t2 1..10 --n all
sweep eq9.exact thm4.exact --t1 1..4 --t2 1..4 --m 1,3..5 --n all
sweep eq9 --t1 1..6 --t2 1..6 --n all
sweep eq9.exact rem1 --t1 1..3 --t2 1..3 --n 18 --engine exhaustive
sweep thm4 --t1 1..4 --t2 0..4 --n 9..11 --budget 20
sweep thm3 cor2 --t1 1..4 --t2 1..3 --n 34,36 --set side=exists
sweep rem2 --t1 1..2 --t2 1..2 --n 42,44 --set side=exists
sweep lem4 --t1 2..4 --t2 1..2 --n 15..18
sweep lem4 --t1 2..3 --t2 1 --n 4..14  # mostly vacuous, but the report plots the counts
sweep lem5 --t1 2 --t2 1 --n 4..20
sweep lem4.repaired lem5.repaired --t1 2..8 --t2 1..7 --n all

# Regular words and sketches
sweep lem1 --n 39..127,2048
sweep lem2 obs1 lem8 --n 4096 --engine fuzz
sweep lem3 --t1 2..5 --t2 1..4 --n 64,1000 --engine fuzz --examples 300
sweep thm5 cor3 lem6 --t1 2..4 --t2 1..2 --n 256 --engine fuzz
sweep lem7 thm6 rem3 --t1 1..6 --t2 1..6 --n 300 --engine fuzz

# Construction 2
sweep obs2 obs2.shorter --t1 2..8 --t2 1..7 --m 1..2 --n 200 --engine fuzz
sweep example1 table2 obs3
sweep lem9 lem9.repaired --t1 2..4 --t2 1..3 --window 5 --n 36 --engine exhaustive
sweep lem9 lem9.repaired --t1 2..4 --t2 1..3 --window 6,9 --n 48 --engine fuzz
sweep lem10 --t1 2..6 --t2 1..5 --window 7,12 --n 400 --engine fuzz --examples 300
sweep thm7 thm7.blocks lem10 --t1 2 --t2 1 --window 5 --n 42 --engine exhaustive
sweep thm7 --t1 2..4 --t2 1..2 --window 8 --n 240 --engine fuzz
sweep thm7 --t1 2..3 --t2 1 --n 1024 --engine fuzz
sweep thm8 --t1 1..3 --t2 1..3 --n 120 --engine fuzz
sweep lem11 rem4 --t1 2..10 --t2 1..9 --n 1024
sweep rem4.blocks --t1 10 --t2 1,6..8 --n 2048,4096,16384
