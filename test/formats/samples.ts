// A well-formed file of each format, with as much of the format in it as a few lines can hold.
import { btor } from "./support";

export const SAMPLES: Record<string, string> = {
  "f.cnf": "c a comment\np cnf 4 5\n1 -2 0\n-1 3 3\nc within\n4 0 -4 4 0\n2 0\n\t-3 0\n%\n0\n",
  "bv.smt": `( benchmark b :source { a \\} b } :logic QF_AUFBV :notes "c \\" d" :difficulty 2
    :extrasorts ( U ) ; a comment
    :extrafuns ( ( x BitVec[2] ) ( m Array[2:2] :a { b } ) ( u U ) ( f BitVec[2] U ) )
    :extrapreds ( ( p ) ( q U BitVec[2] ) )
    :assumption ( implies p ( q u ( select ( store m x bv1[2] ) bvbin10 ) ) )
    :assumption ( flet ( $a ( = ( f x ) u ) ) ( if_then_else $a ( p :c ) ( iff p false ) ) )
    :formula ( let ( ?y ( extract[2:1] ( concat x bit1 ) ) )
      ( and ( bvult ?y ( ite p x ( rotate_left[1] x ) ) ) ( distinct bvhexA ( repeat[2] x ) ) ) ) )`,
  "quantified.smt": `( benchmark 7 :extrafuns ( ( x BitVec[2] ) )
    :formula ( forall ( ?a BitVec[2] ) ( ?b BitVec[2] )
      ( exists ( ?c BitVec[2] ) ( or ( = ( bvadd ?a ?c ) ?b ) ( bvule x ?c ) ) ) :pat { ?a } ) )`,
  "arrays.smt": `( benchmark b :logic QF_AX :extrafuns ( ( a Array ) ( i Index ) ( e Element ) )
    :formula ( not ( = ( store a i e ) a ) ) )`,
  "f.btor": btor(`1 var 2 x / 2 array 2 2 m / 3 constd 2 -2 / 4 write 2 2 2 1 3 / 5 var 1
    / 6 acond 2 2 5 2 4 / 7 read 2 6 -1 / 8 param 2 p / 9 sll 2 8 5 / 10 lambda 2 2 8 9 ; a comment
    / 11 apply 2 10 7 / 12 slice 1 11 1 1 / 13 implies 1 12 5 / 14 const 2 01 / 15 cond 2 13 14 1
    / 16 root 2 15 / 17 uext 2 5 1 / 18 ne 1 17 1 / 19 root 1 18`),
  "design.btor": btor(`1 var 2 / 2 inc 2 1 / 3 next 2 1 2 / 4 array 1 2 / 5 one 1
    / 6 write 1 2 4 1 5 / 7 anext 1 2 4 6 / 8 read 1 4 1 / 9 redor 1 1 / 10 and 1 8 9 / 11 root 1 10`),
  "f.btor2": btor(`1 sort bitvec 1 / 2 sort bitvec 2 / 3 sort array 2 2 / 4 input 2 x / 5 input 3
    / 6 const 2 10 / 7 write 3 5 4 6 / 8 read 2 7 -4 v / 9 neq 1 8 6 / 10 constraint 9 c ; a comment
    / 11 sext 2 9 1 / 12 consth 2 3 / 13 rol 2 11 12 / 14 ite 2 9 13 4 / 15 redxor 1 14
    / 16 iff 1 15 9 / 17 constraint -16`),
  "design.btor2":
    btor(`1 sort bitvec 1 / 2 sort bitvec 2 / 3 sort array 1 2 / 4 zero 2 / 5 state 2 n
    / 6 init 2 5 4 / 7 inc 2 5 / 8 next 2 5 7 / 9 state 3 / 10 init 3 9 4 / 11 input 1
    / 12 read 2 9 11 / 13 ugt 1 5 12 / 14 bad 13 b / 15 constraint 11 / 16 output 12 o
    / 17 fair 11 / 18 justice 2 11 -13`),
};
