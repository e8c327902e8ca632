(* Every definition and statement that a reader must check. The other files only prove these.
   The paper is Accattoli, Barenbaum and Mazza, "A Strong Distillery" (APLAS 2015).
   A definition whose name starts with a capital is a statement, and scripts/proofs fails unless a
   theorem of that name in lower case proves it with no assumption. *)
From Coq Require Export List NArith.
From Coq Require Import FMapPositive.
Export ListNotations.

Notation "'let?' x := a 'in' b" := (match a with Some x => b | None => None end)
  (at level 200, x pattern, right associativity).

(** * The Strong MAM *)

(* Input and output have de Bruijn indices: λf.λx.f x is Lam (Lam (App (Var 1) (Var 0))). *)
Inductive term := Var (index : nat) | Lam (body : term) | App (t u : term).

(* A code to evaluate is a subterm with a renaming, whose i-th item is the variable that the free
   index i stands for. The paper gives a code fresh binders when e copies it. Here a binder gets its
   fresh variable when m or c2 reaches it, and that variable is the length of the environment. *)
Definition variable := nat.
Definition code := (term * list variable)%type.

(* The code of the backtracking phase is a piece of the normal form. *)
Inductive named := NVar (x : variable) | NLam (x : variable) (t : named) | NApp (t u : named).

Inductive phase := Evaluate (t : code) | Backtrack (t : named).              (* ▼, ▲ *)
Inductive item := Under (x : variable) | Beside (t : named) (π : list code). (* x, (t,π) *)
Inductive entry :=
  Subst (x : variable) (u : code) | Open (x : variable) | Close (x : variable). (* [x←u], ▼x, ▲x *)
Record state :=
  State { frame : list item; focus : phase; stack : list code; environment : list entry }.

(* E(x) ignores each closed scope ▲y : Ew : ▼y. It is None for the paper's ⊥. *)
Fixpoint drop_scope (E : list entry) :=
  match E with [] => [] | Open _ :: E => E | _ :: E => drop_scope E end.
Fixpoint visible (E : list entry) :=
  match E with [] => [] | Close _ :: E => drop_scope (visible E) | b :: E => b :: visible E end.
Definition variable_of b := match b with Subst x _ | Open x | Close x => x end.
Definition look_up E x := find (fun b => Nat.eqb (variable_of b) x) (visible E).

Inductive kind := m | e | c1 | c2 | c3 | c4 | c5 | c6.
Scheme Equality for kind.

(* The transitions, in the order of the paper's figure. *)
Definition step '(State F now π E) : option (kind * state) :=
  let fresh := length E in
  match now, π, F with
  | Evaluate (App t u, ρ), _, _ =>
      Some (c1, State F (Evaluate (t, ρ)) ((u, ρ) :: π) E)
  | Evaluate (Lam t, ρ), u :: π, _ =>
      Some (m, State F (Evaluate (t, fresh :: ρ)) π (Subst fresh u :: E))
  | Evaluate (Lam t, ρ), [], _ =>
      Some (c2, State (Under fresh :: F) (Evaluate (t, fresh :: ρ)) [] (Open fresh :: E))
  | Evaluate (Var i, ρ), _, _ =>
      let? x := nth_error ρ i in
      match look_up E x with
      | Some (Subst _ t) => Some (e, State F (Evaluate t) π E)
      | Some (Open _) => Some (c3, State F (Backtrack (NVar x)) π E)
      | _ => None
      end
  | Backtrack t, [], Under x :: F =>
      Some (c4, State F (Backtrack (NLam x t)) [] (Close x :: E))
  | Backtrack u, [], Beside t π :: F =>
      Some (c5, State F (Backtrack (NApp t u)) π E)
  | Backtrack t, u :: π, _ =>
      Some (c6, State (Beside t π :: F) (Evaluate u) [] E)
  | Backtrack _, [], [] => None
  end.

(* `steps f s w s'` says that the step function f leads from s to s' by the transitions w. *)
Inductive steps {S} (f : S -> option (kind * S)) : S -> list kind -> S -> Prop :=
  | no_step s : steps f s [] s
  | one_more s k s' w s'' : f s = Some (k, s') -> steps f s' w s'' -> steps f s (k :: w) s''.

Fixpoint index_of (x : variable) scope :=
  match scope with [] => 0 | y :: scope => if Nat.eqb y x then 0 else S (index_of x scope) end.
Fixpoint de_bruijn scope t :=
  match t with
  | NVar x => Var (index_of x scope)
  | NLam x t => Lam (de_bruijn (x :: scope) t)
  | NApp t u => App (de_bruijn scope t) (de_bruijn scope u)
  end.

(* The run of t makes the transitions w, and ends with the normal form n. *)
Definition initial t := State [] (Evaluate (t, [])) [] [].
Definition finishes t w n :=
  exists u E, steps step (initial t) w (State [] (Backtrack u) [] E) /\ n = de_bruijn [] u.

Fixpoint count k w : N :=
  match w with [] => 0 | k' :: w => (if kind_beq k k' then 1 else 0) + count k w end.
Definition counts w := map (fun k => count k w) [m; e; c1; c2; c3; c4; c5; c6].

(** * Theorem 1: only m and e need counters *)

Fixpoint variables t : N :=
  match t with Var _ => 1 | Lam t => variables t | App t u => variables t + variables u end.
Fixpoint abstractions t : N :=
  match t with
  | Var _ => 0 | Lam t => 1 + abstractions t | App t u => abstractions t + abstractions u
  end.
Fixpoint applications t : N :=
  match t with
  | Var _ => 0 | Lam t => applications t | App t u => 1 + applications t + applications u
  end.

Definition Counts_follow_from_the_normal_form := forall t w n,
  finishes t w n ->
  count c1 w = (count m w + count c6 w)%N /\
  count c2 w = abstractions n /\ count c4 w = abstractions n /\ count c3 w = variables n /\
  count c5 w = applications n /\ count c6 w = applications n.

(** * Theorem 2: an entry always costs the same, up to its weak head normal form *)

Definition weak w := Forall (fun k => k = c1 \/ k = m \/ k = e) w.

(* What a code does weakly on the empty stack, it does on every stack and in every frame. It does
   nothing else there first, since step is a function. *)
Definition Cost_ignores_the_stack := forall u E w v args E',
  weak w -> steps step (State [] (Evaluate u) [] E) w (State [] (Evaluate v) args E') ->
  forall F π, steps step (State F (Evaluate u) π E) w (State F (Evaluate v) (args ++ π) E').

(* The transitions w take x to its weak head normal form: an abstraction, where c2 comes next, or
   an open variable with arguments, where c3 does. *)
Definition to_whnf E x w := exists s k s',
  weak w /\ steps step (State [] (Evaluate (Var 0, [x])) [] E) w s /\
  step s = Some (k, s') /\ (k = c2 \/ k = c3).

(* Those transitions are the same at any later point of the run, for as long as x is in scope. *)
Definition Cost_ignores_later_entries := forall t before s between s' x w,
  steps step (initial t) before s -> steps step s between s' ->
  look_up (environment s') x <> None ->
  to_whnf (environment s) x w -> to_whnf (environment s') x w.

(** * Theorem 3: memoizing, chains as numbers and early evaluation change no count *)

(* A cost is a number of m and a number of e transitions. *)
Definition cost := (N * N)%type.
Definition free : cost := (0, 0)%N.
Definition add (a b : cost) : cost := (fst a + fst b, snd a + snd b)%N.
Infix "⊕" := add (at level 50, left associativity).

(* A reference is the address of a cell, and the length of the chain of variables that leads there.
   An open variable is known by its level: the number of abstractions around its binder. *)
Definition reference := (positive * N)%type.
Inductive value :=
  | Abstraction (body : term) (ρ : list reference)
  | Neutral (level : nat) (last_argument_first : list reference).
Inductive cell := Delayed (t u : term) (ρ : list reference) | Memoized (v : value) (c : cost).
Record heap := Heap { cells : PositiveMap.t cell; next : positive }.

Definition store h a c := Heap (PositiveMap.add a c (cells h)) (next h).
Definition allocate h c : heap * reference :=
  (Heap (PositiveMap.add (next h) c (cells h)) (Pos.succ (next h)), (next h, 0%N)).

(* Address 1 never holds a cell, so an unbound index fails when it is used, as in the machine. *)
Definition empty_heap := Heap (PositiveMap.empty cell) 2.
Definition reference_of i ρ : reference := nth i ρ (1%positive, 0%N).

Section Evaluator.
  (* Which cells to memoize, and which arguments to evaluate as soon as they are passed. *)
  Variable memoize : heap -> positive -> bool.
  Variable early : heap -> term -> list reference -> bool.

  Section OneLevel.
    (* The recursive call: it gives a code's weak head normal form, and what that cost. *)
    Variable whnf : heap -> term -> list reference -> option (heap * value * cost).

    (* A variable gets no cell. An early evaluation is stored but not yet paid for, and one that
       fails is forgotten. *)
    Definition argument h u ρ : heap * reference :=
      match u with
      | Var i => (h, reference_of i ρ)
      | Lam body => allocate h (Memoized (Abstraction body ρ) free)
      | App u1 u2 =>
          match (if early h u ρ then whnf h u ρ else None) with
          | Some (h, v, c) => allocate h (Memoized v c)
          | None => allocate h (Delayed u1 u2 ρ)
          end
      end.

    (* Binding an argument is one m, and makes its chain one longer. *)
    Definition application h t u ρ :=
      let? (h, v, c) := whnf h t ρ in
      let '(h, (a, chain)) := argument h u ρ in
      match v with
      | Abstraction body ρ =>
          let? (h, v, c') := whnf h body ((a, N.succ chain) :: ρ) in
          Some (h, v, c ⊕ (1, 0)%N ⊕ c')
      | Neutral level args => Some (h, Neutral level ((a, chain) :: args), c)
      end.

    (* Each use of a reference pays one e for each link of its chain, and its cell's whole cost. *)
    Definition force h '((a, chain) : reference) :=
      let? content := PositiveMap.find a (cells h) in
      match content with
      | Memoized v c => Some (h, v, (0%N, chain) ⊕ c)
      | Delayed t u ρ =>
          let? (h, v, c) := application h t u ρ in
          Some (if memoize h a then store h a (Memoized v c) else h, v, (0%N, chain) ⊕ c)
      end.
  End OneLevel.

  (* The fuel bounds the depth of the recursion, and not the number of transitions. *)
  Fixpoint whnf fuel h t ρ :=
    match fuel, t with
    | 0, _ => None
    | S fuel, Var i => force (whnf fuel) h (reference_of i ρ)
    | S fuel, Lam body => Some (h, Abstraction body ρ, free)
    | S fuel, App t u => application (whnf fuel) h t u ρ
    end.

  (* The head applied to the normal forms of the arguments. *)
  Fixpoint spine (normal_form : heap -> reference -> option (heap * term * cost)) h head args :=
    match args with
    | [] => Some (h, head, free)
    | r :: args =>
        let? (h, t, c) := spine normal_form h head args in
        let? (h, u, c') := normal_form h r in
        Some (h, App t u, c ⊕ c')
    end.

  (* The normal form of a reference that lies under `depth` abstractions, and its cost. *)
  Fixpoint normalize fuel depth h r :=
    match fuel with
    | 0 => None
    | S fuel =>
        let? (h, v, c) := force (whnf fuel) h r in
        let? (h, n, c') :=
          match v with
          | Abstraction body ρ =>
              let (h, x) := allocate h (Memoized (Neutral depth []) free) in
              let (h, r) := argument (whnf fuel) h body (x :: ρ) in
              let? (h, n, c) := normalize fuel (S depth) h r in Some (h, Lam n, c)
          | Neutral level args => spine (normalize fuel depth) h (Var (depth - S level)) args
          end in
        Some (h, n, c ⊕ c')
    end.

  Definition evaluate fuel t : option (term * list N) :=
    let (h, r) := argument (whnf fuel) empty_heap t [] in
    let? (_, n, (ms, es)) := normalize fuel 0 h r in
    let lams := abstractions n in
    let apps := applications n in
    Some (n, [ms; es; ms + apps; lams; variables n; lams; apps; apps]%N).
End Evaluator.

(* Whatever the evaluator answers is the machine's answer, whichever choices it makes. *)
Definition Evaluator_is_sound := forall memoize early fuel t n numbers,
  evaluate memoize early fuel t = Some (n, numbers) ->
  exists w, finishes t w n /\ numbers = counts w.

(* It answers whenever the machine does. *)
Definition Evaluator_is_complete := forall memoize early fuel t w n,
  finishes t w n -> length w < fuel -> evaluate memoize early fuel t = Some (n, counts w).

(** * Theorem 4: the machine ignores a variable until it is at the head *)

Definition at_head x s :=
  match focus s with
  | Evaluate (Var i, ρ) => match nth_error ρ i with Some y => Nat.eqb y x | None => false end
  | _ => false
  end.
Definition leaving x s :=
  match focus s, stack s, frame s with
  | Backtrack _, [], Under y :: _ => Nat.eqb y x
  | _, _, _ => false
  end.

(* The machine, stopped when x is at the head or when the body of λx is finished. *)
Definition step_until x s := if (at_head x s || leaving x s)%bool then None else step s.

(* The run of t with x open and its run with [x←u] make the same transitions, and reach states that
   differ only as they did at the start. Once x is at the head, the first makes a c3, and the second
   makes one e and continues with u on the same stack. *)
Definition Runs_agree_until_the_head := forall t π F F' E u w s,
  let x := length E in
  steps (step_until x) (State (Under x :: F) (Evaluate t) π (Open x :: E)) w s ->
  exists G now π' new,
    s = State (G ++ Under x :: F) now π' (new ++ Open x :: E) /\
    let s' := State (G ++ F') now π' (new ++ Subst x u :: E) in
    steps step (State F' (Evaluate t) π (Subst x u :: E)) w s' /\
    (at_head x s = true ->
     step s = Some (c3, State (frame s) (Backtrack (NVar x)) π' (environment s)) /\
     step s' = Some (e, State (frame s') (Evaluate u) π' (environment s'))).
