(* The evaluator of theorem 3 as OCaml, for oracle.ml. Counts stay Coq's binary numbers, which have
   any size. Only indices, levels and the fuel become OCaml's integers. *)
From Coq Require Import DecimalString ExtrOcamlBasic ExtrOcamlNatInt ExtrOcamlNativeString.
From Lamc Require Import Statements.

(* The oracle memoizes every entry, and evaluates none early. *)
Definition oracle := evaluate (fun _ _ => true) (fun _ _ _ => false).
Definition decimal n := NilZero.string_of_uint (N.to_uint n).

Extraction "extracted.ml" oracle decimal.
