(* A theorem about a declared sort holds for each type: here, for strings. *)
From Coq Require Import ZArith String.
Require Import Hashing.
Open Scope Z_scope.

Lemma bucket_exists (hash : string -> Z) (key : string) : hash key mod 16 < 16.
Proof. now apply (Hashing.unsat string key string_dec key key hash). Qed.

Check bucket_exists.
