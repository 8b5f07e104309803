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
sweep eq9.exact thm4.exact --t1 1..10 --t2 2..10 --n all
sweep eq9.exact thm4.exact --t1 1..4 --t2 2..4 --m 1,3..5 --n all
sweep eq9.exact thm4.exact --t1 1..10 --t2 1 --n all --model free
sweep eq9.exact thm4.exact --t1 1..4 --t2 1 --m 1,3..5 --n all --model free
# Strict bursts that insert one symbol have balls that depend on the word. Their proofs grow as 2^(m t1).
sweep eq9.exact thm4.exact --t1 1..6 --t2 1 --n all --model strict
sweep eq9.exact thm4.exact --t1 1..2 --t2 1 --m 1,3..5 --n all --model strict
sweep eq9 --t1 1..6 --t2 1..6 --n all
sweep eq9.exact rem1 --t1 1..3 --t2 1..3 --n 18 --engine exhaustive
sweep thm4 --t1 1..4 --t2 1..4 --n 9..11 --budget 20
sweep thm3 --t1 1..4 --t2 1..3 --n 34,36
sweep lem4 --t1 2..4 --t2 1..2 --n 15..18
sweep lem4 --t1 2..3 --t2 1 --n 4..14  # mostly vacuous, but the report plots the counts
sweep lem5 --t1 2 --t2 1 --n 4..20
sweep lem4.repaired lem5.repaired --t1 2..8 --t2 1..7 --n all

# Regular words and sketches
sweep lem1 --n 39..127,2048
sweep obs1 lem8 --n 4096 --engine fuzz
sweep lem7 --t1 2..6 --t2 2..6 --n 300 --engine fuzz

# The rows of the matrix, and the sizes of the searches
sweep obs2.shorter --t1 2..8 --t2 1..7 --m 1..2 --n 200 --engine fuzz
sweep example1 table2 obs3
sweep rem4 --t1 2..10 --t2 1..9 --n 1024

# Alphabets
sweep thm1.qary thm2.qary --t1 2..5 --t2 1..4 --q 8 --n all
sweep eq9.qary --t1 1..3 --t2 1..3 --q 3..4 --n all

# Redundancy, and the two constructions
sweep cor2 --t1 1..3 --t2 1..2 --n 32 --set side=exists
sweep cor2 rem2 --t1 1..4 --t2 1..4 --n 32 --set side=growth
sweep thm4.linear --n 513
sweep lem2 --n 4096 --engine fuzz
sweep lem3 --t1 2..4 --t2 1..3 --n 300 --engine fuzz
sweep thm5 cor3 lem6 --t1 2..3 --t2 1..2 --n 128 --engine fuzz --examples 20
sweep thm6 rem3 --t1 1..4 --t2 1..4 --n 300 --engine fuzz --examples 20
sweep obs2 obs2.columns obs2.columns.repaired --t1 4..8 --t2 2..4 --n 120 --engine fuzz --examples 40
sweep lem9 lem9.repaired --t1 2..6 --t2 1..5 --n 300 --engine fuzz --examples 40
sweep lem10 --t1 2..6 --t2 1..3 --window 12 --n 400 --engine fuzz --examples 40
sweep thm7 --t1 3..4 --t2 2 --window 12 --n 200 --engine fuzz --examples 20
sweep thm7 --t1 2 --t2 1 --n 512 --engine fuzz --examples 10
sweep thm7.family --n 524288
sweep thm8 --t1 1..3 --t2 1 --n 120 --engine fuzz --examples 10
sweep lem11 --t1 2..10 --t2 1..9 --n 1024
