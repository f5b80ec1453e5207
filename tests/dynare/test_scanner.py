"""Searches and edits of a user's text leave its strings and comments alone."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import PRICE, SOLVE, price_std

import pydynare_carbon as pc
from pydynare_carbon.dynare.modfile import driver, fast, marks, modtext
from pydynare_carbon.dynare.modfile.scanner import pieces, scan
from pydynare_carbon.dynare.modfile.source import Source


def not_code(text, language):
    return [piece.text for piece in pieces(text, language) if piece.kind != "code"]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("x = 'it''s % no'; % it's", ["'it''s % no'", "% it's"]),
        (r'x = "a\"#""b"; # c', [r'"a\"#""b"', "# c"]),
        (r"x = 'a\'; y = 'b'", [r"'a\'", "'b'"]),
        ('x = "a\\\n%b";', ['"a\\\n%b"']),
        ("x = a' + b.' + c(end')'' + \"d\"';", ['"d"']),
        ("x = a ' + b ';", []),
        ("x = [a' 'b' f(c ') {d 'e'}']", ["'b'", "'e'"]),
        ("x = [1\na 'b']", ["'b'"]),
        ("disp 'a'; warning off 'b'; if x, else disp 'c', end", ["'a'", "'b'", "'c'"]),
        ("switch 'a', case'b', end; if x ', end % '", ["'a'", "'b'", "% '"]),
        ("f = @(x) 'a'; g = @()'b';", ["'a'", "'b'"]),
        ("x = [1 ... it's\n2];", [" it's"]),
        ("%{\n #{\n'\n %}\nx\n%}\ny = 'a'", ["%{\n #{\n'\n %}\nx\n%}", "'a'"]),
        ("x; %{\ny\n%}\nz", ["%{\ny\n%}"]),
        ("%{ a\nx\n%}", ["%{ a", "%}"]),
        ("%{\nx", ["%{\nx"]),
        ("ls a/*.m $b$ //c", []),
        ("x = 'open\ny = 'b'", ["'b'"]),
    ],
)
def test_octave_is_read_as_octave_reads_it(text, expected):
    assert not_code(text, "octave") == expected


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("var k $k'%$ (long_name='a // b'); // it's", ["$k'%$", "'a // b'", "// it's"]),
        ("a = 1; /* ' \n % */ b = 2; % /*\nc = 3;", ["/* ' \n % */", "% /*"]),
        ("%{\nb = 3;\n%}", ["%{", "%}"]),
        ("x = a'; y = [a' 'b']; // c", ["'b'", "// c"]),
        ("# it's\nmodel; #a = 1; // b\nend;\n# c = 1;", ["# it's", "// b", "# c = 1;"]),
        ("# a_@{i} = 1;\ny = a_1;", []),
        ("x = [1 ... it's /* a\n*/ 2];", [" it's ", "/* a\n*/"]),
        ('@#define a = "b//c" // d', ['"b//c"', "// d"]),
        ('/* a\n@#include "b"\n*/', ["/* a\n", '"b"', "\n*/"]),
        ("verbatim;\nls /*\n%{\nx\n%}\n# a = 1\nend; // b", ["%{\nx\n%}", "# a = 1", "// b"]),
        ("verbatim;\n% the end; // b", ["% the ", "// b"]),
    ],
)
def test_a_mod_file_is_read_as_the_preprocessor_reads_it(text, expected):
    assert not_code(text, "mod") == expected


def test_edits_keep_comments_and_lines():
    text = "stoch_simul(irf=0, // a, order=3\n order=1 /* ) */, datafile='b, order=1') y;"
    assert modtext.set_approximation(text, 2, True) == (
        "stoch_simul(order=2, pruning, irf=0 // a, order=3\n  /* ) */, datafile='b, order=1') y;"
    )
    assert modtext.set_approximation("stoch_simul(pruning) y;", None, False) == "stoch_simul y;"
    text = "rho = 0.5 /* a; */;\nshocks; var e; // b\nstderr 1; end;"
    edited = modtext.set_parameters(text, {"rho": 0.9, "stderr(e)": 2})
    assert edited == text.replace("0.5", "0.9").replace("1", "2")
    text = "/* a\n*/ simul;\ndisp('(learnt_in=1)');\nshocks(learnt_in=1);"
    assert modtext.without_foresight(text) == (
        "/* a\n*/ perfect_foresight_setup;\ndisp('(learnt_in=1)');\nshocks;"
    )


def test_only_a_clear_of_everything_goes():
    text = "clear('all'); clear('abc'); clear 'x'; clear all % a; clear;\nclear ...\n x"
    assert driver.adapted(scan(text, "octave")) == (
        " clear('abc'); clear 'x'; % a; clear;\nclear ...\n x"
    )


#: What the edits look for, and what could end a string or a comment too early.
BAIT = st.lists(
    st.sampled_from(
        "; clear; |; clear all|; rho = 1;|; simul;|; osr;|; model;|(learnt_in=1)|, order=3"
        "|; stoch_simul(M_);|; var e = 1;|'|\"|%|#|//|/*|$|...|\\|[|(|)|é|\f| ".split("|")
    ),
    max_size=4,
).map("".join)


def written(kind, form, escapes=None):
    table = str.maketrans(escapes or {})
    return BAIT.map(lambda bait: (kind, form.format(bait.translate(table))))


def statements(*forms):
    """Each is a list of code, and of strategies for the pieces between."""
    return st.one_of(
        st.tuples(*(st.just(("code", part)) if isinstance(part, str) else part for part in form))
        for form in forms
    )


def files(lines):
    return st.lists(lines, max_size=8).map(
        lambda drawn: [piece for line in drawn for piece in (*line, ("code", "\n"))]
    )


SINGLE = written("string", "'{}'", {"'": "''"})
DOUBLE = written("string", '"{}"', {'"': '\\"', "\\": "\\\\"})
REMARK = written("comment", "% {}") | written("comment", "# {}")
OCTAVE = statements(
    ["x = a' + f(", SINGLE | DOUBLE, ")'; clear all; ", REMARK],
    ["x = [a' ", SINGLE, " ...", written("comment", " {}"), "\n b.'];"],
    ["disp ", SINGLE, "; clear"],
    ["info = stoch_simul(M_, ", DOUBLE, "); ", REMARK],
    [written("comment", "%{{\n{}\nclear all\nosr(1);\n%}}")],
)
LINE = written("comment", "// {}") | written("comment", "% {}")
BLOCK = written("comment", "/* {0}\n{0} */")
MOD = statements(
    ["var y ", written("string", "${}$", {"$": ""}), " (long_name=", SINGLE, "); ", LINE],
    ["rho = 0.5 ", BLOCK, " * 2; ", LINE],
    ["x = [a' ", SINGLE, "]; ", LINE],
    ["@#define a = ", written("string", '"{}"', {'"': "", "\\": ""})],
    ["model", BLOCK, "; #a = 1; ", LINE, "\nend;"],
    ["shocks(learnt_in=1); var e; ", LINE, "\nstderr 1; end;"],
    [BLOCK, " stoch_simul(order=1, ", LINE, "\ndatafile=", SINGLE, ", pruning", BLOCK, ");"],
    [BLOCK, " simul(periods=3 ", LINE, "\n); osr; ", LINE],
    ["verbatim;\nx = ", DOUBLE, "; ", REMARK, "\nend;"],
)
FILES = {"octave": files(OCTAVE), "mod": files(MOD)}
EDITS = {
    "parameters": lambda text: modtext.set_parameters(text, {"rho": 0.25, "stderr(e)": 3}),
    "approximation": lambda text: modtext.set_approximation(text, 2, False, 100),
    "foresight": modtext.without_foresight,
    "osr": modtext.without_osr,
    "bytecode": fast._on_bytecode,
    "marks": lambda text: marks.marked(Source.generated({"a.mod": text})).text("a.mod"),
    "octave": lambda text: driver.adapted(scan(text, "octave")),
}


@pytest.mark.parametrize("language", FILES)
@given(st.lists(BAIT | st.sampled_from(["\n", "%{", "%}", "*/", "@#", "verbatim;", "end;"])))
def test_any_text_is_tiled_and_keeps_its_positions(language, parts):
    text = "".join(parts)
    assert "".join(piece.text for piece in pieces(text, language)) == text
    for view in scan(text, language):
        assert all(
            new == old or (new == " " != old != "\n") for new, old in zip(view, text, strict=True)
        )


@pytest.mark.parametrize("language", FILES)
@given(st.data())
def test_the_pieces_of_a_file_are_recovered(language, data):
    parts = data.draw(FILES[language])
    found = pieces("".join(text for _, text in parts), language)
    assert [p for p in found if p.kind != "code"] == [p for p in parts if p[0] != "code"]


@pytest.mark.parametrize("edit", EDITS)
@given(st.data())
def test_an_edit_leaves_each_string_and_comment(edit, data):
    language = "octave" if edit == "octave" else "mod"
    text = "".join(text for _, text in data.draw(FILES[language]))
    edited = EDITS[edit](text)
    assert not_code(edited, language) == not_code(text, language)
    assert edit == "marks" or edited.count("\n") == text.count("\n")
    # The code is edited as it would be without them.
    alone = EDITS[edit](scan(text, language).code)
    assert "".join(scan(edited, language).code.split()) == "".join(alone.split())


def test_strings_reach_octave_as_they_were_written(dynare, write):
    write("note.m", "function s = note()\n# it's\ns = 'c; clear; d'; clear('abc');\nend\n")
    lines = "M_.msg = '[';\noo_.msg = 'a; clear; b';\noo_.own = note();\noo_.odd = 'e\u2028f';\n"
    text = PRICE.replace("rho = 0.5;", lines + "rho = 0.5;") + SOLVE
    result = dynare.run(write("strings.mod", text))
    assert [result.oo_[key] for key in ("msg", "own", "odd")] == [
        "a; clear; b",
        "c; clear; d",
        "e\u2028f",
    ]
    assert result.moments.loc["p", "std"] == pytest.approx(price_std())


def test_what_octave_comments_out_is_neither_solved_nor_set(dynare, write):
    dead = "%{\nM_.params(1) = 0.1;\ninfo = stoch_simul(M_, options_, oo_, {});\n%}\n"
    text = f"{PRICE}# it's not; osr;\n{SOLVE}verbatim;\n{dead}end;\nx0 = 1; # a; check(1);\n"
    solution = dynare.load(write("dead.mod", text)).solve({"rho": 0.8})
    assert solution.notes == ()
    assert solution.moments.loc["p", "std"] == pytest.approx(price_std(rho=0.8))


def test_a_line_with_a_percent_sign_in_a_string_is_open_to_a_value(dynare, write):
    line = "set_param_value('rho', sscanf('0.5;', '%f'));"
    model = dynare.load(write("read.mod", PRICE.replace("rho = 0.5;", line) + SOLVE))
    assert model.solve({"rho": 0.8}).moments.loc["p", "std"] == pytest.approx(price_std(rho=0.8))


def test_a_helper_is_found_after_a_percent_sign_and_not_in_a_message(dynare, write):
    call = "function k = again()\nglobal M_ options_ oo_\nk = stoch_simul(M_, options_, oo_, {});\nend\n"
    write("again.m", call)
    model = dynare.load(write("called.mod", PRICE + SOLVE + "fprintf('%d', again());\n"))
    with pytest.warns(pc.ModelWarning, match="stoch_simul in again.m"):
        model.solve()
    model = dynare.load(write("named.mod", PRICE + SOLVE + "disp('never again');\n"))
    assert model.solve().notes == ()


def test_a_steady_state_file_is_renamed_in_its_code(dynare, write, tmp_path):
    head = "%{\nfunction old\n%}\nfunction [ys, params, ... a = b\n check] = level_steadystate"
    body = "(ys, exo, M_, options_)\nparams = M_.params; check = 0; ys = [0; 10];\nend\n"
    write("level_steadystate.m", head + body)
    file = write("level.mod", PRICE.replace("p = x +", "p = 1 + x +") + SOLVE)
    assert dynare.run(file).steady_state["p"] == pytest.approx(10)
    copies = Source.read(file).lay_out(tmp_path / "copy", "other")
    renamed = copies[tmp_path / "copy/other_steadystate.m"].decode()
    assert renamed == head.replace("level_", "other_") + body


def test_directives_in_a_block_comment_count(dynare, write):
    write("part.inc", "@#define persistence = 0.8\n")
    text = '/*\n@#include "part.inc"\n*/\n' + PRICE.replace("rho = 0.5", "rho = @{persistence}")
    file = write("macro.mod", text + SOLVE)
    assert dynare.run(file).moments.loc["p", "std"] == pytest.approx(price_std(rho=0.8))
    file = write("own.mod", "/*\n@#define a = 1\n*/\n" + PRICE + "x0 = @{a};\n")
    with pytest.raises(pc.InputError, match="line 2: the file defines a itself"):
        dynare.run(file, defines={"a": 2})
