(* Runs of the definitions, which show that the hypotheses of the theorems can be met. *)
From Lamc Require Import Runs.

(* Makes transitions until the goal's last state is reached. *)
Ltac run := repeat first [apply no_step | eapply one_more; [vm_compute; reflexivity|]].

Definition identity := Lam (Var 0).

(* λf.(λx.f x) (λy.y), which docs/machine.md traces, makes all eight kinds of transition. *)
Definition traced := Lam (App (Lam (App (Var 1) (Var 0))) identity).

Example the_traced_run :
  finishes traced [c2; c1; m; c1; c3; c6; e; c2; c3; c4; c5; c4] (Lam (App (Var 0) identity)).
Proof. eexists _, _. split; [run | reflexivity]. Qed.

(* In (λx.x x) ((λy.y) (λy.y)), the entry of x costs the same before and after its first use. *)
Definition shared := App (Lam (App (Var 0) (Var 0))) (App identity identity).

Example an_entry_used_twice : exists s s',
  steps step (initial shared) [c1; m] s /\ steps step s [c1; e; c1; m; e; m; e] s' /\
  to_whnf (environment s) 0 [e; c1; m; e] /\ to_whnf (environment s') 0 [e; c1; m; e].
Proof.
  eexists _, _. split; [run|]. split; [run|].
  split; eexists _, c2, _; (split; [unfold weak; auto 10|]); (split; [run|]); now split; [|left].
Qed.

(* Memoizing or not, early or not, the evaluator gives the same answer. *)
Example four_evaluators : forall memoize early,
  evaluate (fun _ _ => memoize) (fun _ _ _ => early) 10 shared =
  Some (identity, [4; 5; 4; 1; 1; 1; 0; 0]%N).
Proof. now intros [] []. Qed.

(* x1 = x0 x0, x2 = x1 x1 and so on up to x100, where x0 is the identity. *)
Fixpoint doubling links :=
  match links with 0 => Var 0 | S links => App (Lam (doubling links)) (App (Var 0) (Var 0)) end.

Example a_run_too_long_to_make :
  evaluate (fun _ _ => true) (fun _ _ _ => false) 1000 (App (Lam (doubling 100)) identity) =
  Some (identity, [2 ^ 100 + 100; 3 * 2 ^ 100 - 2; 2 ^ 100 + 100; 1; 1; 1; 0; 0]%N).
Proof. now vm_compute. Qed.

(* The body of λx.(λy.y) x makes three transitions before x is at the head. *)
Example a_head_that_comes_late : exists s,
  steps (step_until 0) (State [Under 0] (Evaluate (App identity (Var 0), [0])) [] [Open 0])
        [c1; m; e] s /\ at_head 0 s = true.
Proof. eexists. split; [run | reflexivity]. Qed.
