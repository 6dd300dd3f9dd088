(* Answers requests with the proved functions. A request is one line: a name, then tables, each
   after a "|". Each row of a table ends with ";" and holds numbers, separated by spaces. *)

let rec nat n = if n = 0 then Proved.O else Proved.S (nat (n - 1))
let rec int = function Proved.O -> 0 | Proved.S n -> 1 + int n

let row text =
  String.split_on_char ' ' text
  |> List.filter (( <> ) "")
  |> List.map (fun x -> nat (int_of_string x))

let table text = String.split_on_char ';' text |> List.rev |> List.tl |> List.rev_map row
let flag = ( <> ) Proved.O

(* The distance, then the exchanges as Python prints them, the lower index first. *)
let print_run (run : Proved.state) =
  let pair (i, j) =
    "(" ^ string_of_int (min (int i) (int j)) ^ ", " ^ string_of_int (max (int i) (int j)) ^ ")"
  in
  Printf.printf "%d [%s]\n" (int run.count) (String.concat ", " (List.map pair run.log))

let answer line =
  let parts = String.split_on_char '|' line in
  match List.hd parts, List.map table (List.tl parts) with
  | "on-hold", [ [ [ clear ] ]; xs; ys ] ->
      List.iter (fun a -> List.iter (fun b -> print_run (Proved.on_hold (flag clear) a b)) ys) xs
  | "check", [ [ a; b; [ d ] ]; exchanges; cycles; paths ] ->
      let valid = Proved.check a b d { exchanges; cycles; paths } in
      print_string (if valid then "valid\n" else "not valid\n")
  | "all-differ", [ a; b ] -> Printf.printf "%d\n" (int (Proved.all_differ a b))
  | "with-kinds", [ [ kinds; [ reversible ] ]; a; b ] ->
      Printf.printf "%d\n" (int (Proved.with_kinds kinds (flag reversible) a b))
  | _ -> failwith ("bad request: " ^ line)

let () = try while true do answer (read_line ()) done with End_of_file -> ()
