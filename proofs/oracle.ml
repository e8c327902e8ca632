(* Reads and prints for the extracted evaluator. Nothing in this file is proved. *)
open Extracted

let usage = "Usage: oracle [--fuel N]

Reads a closed term in BLC from each line of standard input. Prints its normal form in BLC, and the
counts m e c1 c2 c3 c4 c5 c6. The evaluator recurses at most N deep; the default is 4000000.
The exit code is 2 for bad input, and 3 for a term that needs more fuel or more stack."

exception Bad_input of string

let read_blc text =
  let place = ref 0 in
  let bad reason = raise (Bad_input reason) in
  let bit () =
    if !place = String.length text then bad "the term is cut short";
    incr place;
    match text.[!place - 1] with
    | '0' -> false
    | '1' -> true
    | other -> bad (Printf.sprintf "%C is not a bit" other) in
  let rec index i = if bit () then index (i + 1) else i in
  let rec term depth =
    if bit () then
      let i = index 0 in
      if i < depth then Var i else bad "the term has a free variable"
    else if bit () then
      let t = term depth in
      App (t, term depth)
    else Lam (term (depth + 1)) in
  let t = term 0 in
  if !place < String.length text then bad "the line goes on after the term";
  t

let rec print_blc = function
  | Var i -> print_string (String.make (i + 1) '1'); print_char '0'
  | Lam t -> print_string "00"; print_blc t
  | App (t, u) -> print_string "01"; print_blc t; print_blc u

let fail status message =
  prerr_endline ("oracle: " ^ message);
  exit status

let answer fuel number line =
  let fail status reason = fail status (Printf.sprintf "line %d: %s" number reason) in
  match oracle fuel (read_blc line) with
  | Some (normal_form, counts) ->
      print_blc normal_form;
      List.iter (fun count -> print_string (" " ^ decimal count)) counts;
      print_newline ()
  | None -> fail 3 (Printf.sprintf "no normal form within a fuel of %d (see --fuel)" fuel)
  | exception Bad_input reason -> fail 2 reason
  | exception Stack_overflow -> fail 3 "the stack is full (see ulimit -H -s)"

let () =
  let fuel =
    match List.tl (Array.to_list Sys.argv) with
    | [] -> 4_000_000
    | ["--help"] -> print_endline usage; exit 0
    | ["--fuel"; text] ->
        (match int_of_string_opt text with
         | Some fuel when fuel > 0 -> fuel
         | _ -> fail 2 ("--fuel takes a positive number, not " ^ text))
    | _ -> fail 2 "the only option is --fuel N, and terms come on standard input (see --help)" in
  (* Each minor collection scans the whole stack, which is deep, so collections should be few. *)
  Gc.set { (Gc.get ()) with minor_heap_size = 8 lsl 20; space_overhead = 200 };
  let rec lines number =
    match String.trim (input_line stdin) with
    | line -> if line <> "" then answer fuel number line; lines (number + 1)
    | exception End_of_file -> () in
  try lines 1 with Sys_error reason -> fail 2 ("cannot read or write: " ^ reason)
