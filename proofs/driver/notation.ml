(* The statement as text: the ASCII notation that uniterp writes, where brackets settle everything. *)

open! Extracted
open! Stdlib

exception Unreadable of string

let unreadable format = Printf.ksprintf (fun cause -> raise (Unreadable cause)) format

let name text : name =
  if String.exists (fun c -> c < ' ' || c = '\127') text then unreadable "a name has a control character";
  List.of_seq (String.to_seq text)

let logics = [ (CPC, "CPC"); (K, "K"); (KD, "KD"); (KT, "KT"); (GL, "GL"); (IL, "IL"); (ISL, "iSL") ]
let connectives = [ (Iff, "<->"); (Implies, "->"); (And, "&"); (Or, "|") ]
let quantifiers = [ (Exists, "exists"); (Forall, "forall") ]
let keywords = [ "T"; "F"; "true"; "false"; "exists"; "forall"; "let"; "in" ]
let is_plain = function 'a' .. 'z' | 'A' .. 'Z' | '0' .. '9' | '_' | '\'' -> true | _ -> false

(* Reading *)

type cursor = { text : string; mutable at : int }

let peek c = if c.at < String.length c.text then Some c.text.[c.at] else None
let skip_spaces c = while peek c = Some ' ' do c.at <- c.at + 1 done
let expected what c = unreadable "%s is expected at byte %d" what (c.at + 1)

let takes sign c =
  skip_spaces c;
  let length = String.length sign in
  let found = c.at + length <= String.length c.text && String.sub c.text c.at length = sign in
  if found then c.at <- c.at + length;
  found

let take sign c = if not (takes sign c) then expected ("'" ^ sign ^ "'") c

let word c =
  skip_spaces c;
  let start = c.at in
  while match peek c with Some x -> is_plain x || x > '\127' | None -> false do c.at <- c.at + 1 done;
  String.sub c.text start (c.at - start)

let takes_word keyword c =
  let start = c.at in
  word c = keyword || (c.at <- start; false)

let read_name c =
  if takes "\"" c then begin
    let text = Buffer.create 16 in
    while peek c <> Some '"' do
      if peek c = Some '\\' then c.at <- c.at + 1;
      match peek c with
      | Some x -> Buffer.add_char text x; c.at <- c.at + 1
      | None -> expected "a closing quote" c
    done;
    c.at <- c.at + 1;
    name (Buffer.contents text)
  end
  else match word c with "" -> expected "a name" c | text -> name text

let under o = function Plain f -> Plain (Unary (o, f)) | q -> Under (o, q)
let between o q r = match (q, r) with Plain f, Plain g -> Plain (Binary (o, f, g)) | _ -> Between (o, q, r)

let rec read_formula labels c =
  match List.find_opt (fun (_, keyword) -> takes_word keyword c) quantifiers with
  | Some (quantifier, _) ->
      let x = read_name c in
      take "." c;
      Quantified (quantifier, x, read_formula labels c)
  | None -> (
      let first = read_operand labels c in
      match List.find_opt (fun (_, sign) -> takes sign c) connectives with
      | None -> first
      | Some (o, sign) ->
          let rec run left =
            let both = between o left (read_operand labels c) in
            if (o = And || o = Or) && takes sign c then run both else both
          in
          run first)

and read_operand labels c =
  let agent close = if takes close c then None else let a = read_name c in take close c; Some a in
  let prefix o = under o (read_operand labels c) in
  if takes "(" c then (let inner = read_formula labels c in take ")" c; inner)
  else if takes "~" c then prefix Not
  else if takes "[" c then prefix (Box (agent "]"))
  else if takes "<" c then prefix (Diamond (agent ">"))
  else if takes "$" c then
    match Hashtbl.find_opt labels (word c) with Some q -> q | None -> expected "a defined label" c
  else if takes_word "T" c || takes_word "true" c then Plain Top
  else if takes_word "F" c || takes_word "false" c then Plain Bot
  else Plain (Var (read_name c))

let question text =
  let c = { text; at = 0 } and labels = Hashtbl.create 16 in
  let rec definitions () =
    take "$" c;
    let label = word c in
    take "=" c;
    Hashtbl.replace labels label (read_formula labels c);
    if takes ";" c then definitions () else if not (takes_word "in" c) then expected "'in'" c
  in
  if takes_word "let" c then definitions ();
  let q = read_formula labels c in
  skip_spaces c;
  if peek c <> None then expected "the end, or a bracket around what went before," c;
  q

(* Writing *)

(* uniterp or other tools read these words as constants or operators, in small or capital letters. *)
let operator_words =
  [ "true"; "false"; "top"; "bot"; "bottom"; "tt"; "ff"; "verum"; "falsum"; "not"; "and"; "or"; "box"; "dia";
    "diam"; "dotbox" ]

let show_name (x : name) =
  let text = String.of_seq (List.to_seq x) in
  let starts_with_letter = text <> "" && match text.[0] with 'a' .. 'z' | 'A' .. 'Z' -> true | _ -> false in
  let is_word = List.mem text keywords || List.mem (String.lowercase_ascii text) operator_words in
  if starts_with_letter && String.for_all is_plain text && not is_word then text
  else
    let escape = function ('"' | '\\') as c -> Printf.sprintf "\\%c" c | c -> String.make 1 c in
    "\"" ^ String.concat "" (List.map escape x) ^ "\""

(* An agent may be a number. *)
let show_agent (x : name) =
  if x <> [] && List.for_all (fun c -> '0' <= c && c <= '9') x then String.of_seq (List.to_seq x) else show_name x

let unfold = function
  | Plain (Unary (o, f)) -> Under (o, Plain f)
  | Plain (Binary (o, f, g)) -> Between (o, Plain f, Plain g)
  | q -> q

let show q =
  let out = Buffer.create 256 in
  let put = Buffer.add_string out and agent = Option.fold ~none:"" ~some:show_agent in
  let rec write q =
    match unfold q with
    | Plain (Var x) -> put (show_name x)
    | Plain f -> put (if f = Top then "T" else "F")
    | Under (o, q) ->
        put (match o with Not -> "~" | Box a -> "[" ^ agent a ^ "]" | Diamond a -> "<" ^ agent a ^ ">");
        operand None q
    | Between (o, q, r) ->
        operand (if o = And || o = Or then Some o else None) q;
        put (" " ^ List.assoc o connectives ^ " ");
        operand None r
    | Quantified (quantifier, x, q) ->
        put (List.assoc quantifier quantifiers ^ " " ^ show_name x ^ ". ");
        write q
  and operand run q =
    match unfold q with
    | Plain _ | Under _ -> write q
    | Between (o, _, _) when Some o = run -> write q
    | _ -> put "("; write q; put ")"
  in
  write q;
  Buffer.contents out
