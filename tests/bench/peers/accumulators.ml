(* A term is a bare function. A stuck term is an accumulator: a function that collects its
   arguments, as in Coq's native_compute. It is recognized by its code pointer, and a thunk by its
   tag, which OCaml 4.13 allows but does not promise. The term is appended. *)
type v = v -> v
type n = N | A of n * v
type thunk = {mutable code : unit -> v}

let[@inline] tag (x : v) = Char.code (Bytes.unsafe_get (Obj.magic x) (-8))
let[@inline] delay (f : unit -> v) : v = Obj.magic {code = f}
let hole () : v = assert false

(* A thunk that has run gets the tag 250, so the collector replaces it by its value. *)
let[@inline never] run (x : v) : v =
  let t : thunk = Obj.magic x in let f = t.code in t.code <- hole;
  let r = f () in t.code <- Obj.magic r; Bytes.unsafe_set (Obj.magic x) (-8) '\250'; r
let[@inline] force (x : v) : v = FORCE

let make : (n -> v) ref = ref (fun _ -> assert false)
let[@inline never] accu (n : n) : v = Sys.opaque_identity (fun a -> !make (A (n, a)))
let () = make := accu
let var = accu N

let[@inline] entry (x : v) : int = Array.unsafe_get (Obj.magic x : int array) 0
let rec count k (x : v) = let x = force x in
  if entry x == entry var then stuck k (Array.unsafe_get (Obj.magic x : n array) 2)
  else count (k + 1) (x var)
and stuck k = function N -> k + 1 | A (f, a) -> count (stuck (k + 1) f) a

