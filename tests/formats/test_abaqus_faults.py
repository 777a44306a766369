"""How the deck reader reports a fault in a deck."""

import json
import random

import pytest
from keyword_decks import CAE, SMALL
from members import study
from strip_decks import mangled

import femshell as fs


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("*STATIC", "*DYNAMIC", r"line 25: \*DYNAMIC is not supported"),
        ("*CLOAD", "*CLAOD", r"line 26: .* Did you mean \*CLOAD"),
        ("*CLOAD", "*CLOAD, IMAGINARY", "line 26: the parameter IMAGINARY"),
        ("*CLOAD", "*CLOAD, AMPLITUDE=A", "line 26: the amplitude 'A' is not defined"),
        ("MATERIAL=M", "MATERIAL=M, OFFSET=FIELD", "line 17: an OFFSET from a distribution"),
        ("MATERIAL=M", "MATERIAL=N", "line 17: the material 'N'"),
        ("*ELASTIC", "*ELASTIC, TYPE=LAMINA", "line 20: TYPE=LAMINA"),
        ("S4R", "C3D4", "line 10: the element type C3D4"),
        ("4, 0, 1, 0", "4, 0,0, 1,0, 0,0", "line 7: .* decimals"),
        ("TIP, 1", "TIPS, 1", "line 27: the node set 'TIPS' is not defined. Did you mean 'TIP'"),
        ("TIP, 1", "7, 1", "line 27: node 7 is not defined"),
        ("TIP, 1, 0.5", "TIP, 1, 0,5", "line 27: .* decimals"),
        ("TIP, 1, 0.5", "TIP, 1, nan", "line 27: the load must be a finite number"),
        ("\n0.1\n", "\n0,1\n", "line 18: the thickness must be positive"),
        ("1000, 0", "1000, 0,3", "line 21: .* decimals"),
        ("1000, 0", "1000, 0\n900, 0, 100", "line 22: moduli for several temperatures"),
        ("1000, 0", "1000, 0\n*PLASTIC\n2, 0\n1, 0.1", "line 24: the stress falls"),
        ("2, 2, 3, 6, 5", "2, 2, 3, 5, 6", "line 12: Element 2 is inverted"),
        ("2, 2, 3, 6, 5", "2, 1, 2, 3, 3", "line 12: Element 2 is degenerate"),
        ("2, 2, 3, 6, 5", "2, 2, 3, 6, 8", "line 12: element 2 uses node 8"),
        ("2, 2, 3, 6, 5", "1, 2, 3, 6, 5", "line 12: element 1 is defined already"),
        ("2, 2, 3, 6, 5", "*ELEMENT, TYPE=S4\n2, 2, 3, 6, 5", "line 13: element 2 has no section"),
        ("ENCASTRE", "1, 6, 0.1", "line 23: a support can move only in a step"),
        ("ENCASTRE", "11", "line 23: the first freedom"),
        ("*END STEP", "", r"line 24: there is no \*END STEP"),
        ("*STATIC\n", "", r"line 24: a step needs one \*STATIC"),
        ("*END STEP", "*END STEP\n*CLOAD\n3, 1, 1", r"line 29: \*CLOAD is outside a step"),
        ("*BOUNDARY", "**BOUNDARY", "line 23: .* Line 22 looks like a keyword that is commented out"),
        (
            "*BOUNDARY",
            "*ELSET, ELSET=E\n2\n*NSET, NSET=P\n2, 5\n*RIGID BODY, REF NODE=3, ELSET=E, PIN NSET=P\n*BOUNDARY",
            "line 26: node 2 is a pin between",
        ),
        ("*BOUNDARY", "*INCLUDE, INPUT=deck.inp\n*BOUNDARY", "line 22: .* includes itself"),
        ("*BOUNDARY", "*INCLUDE, INPUT=gone.inp\n*BOUNDARY", "line 22: there is no file 'gone.inp'"),
        ("*BOUNDARY", "*IMPERFECTION, FILE=deck\n1, 1\n*BOUNDARY", "line 22: .* loop"),
        ("*BOUNDARY", "*ELGEN\n2, 9999, 1, 1, 9999, 1, 9999\n*BOUNDARY", "line 23: .* limit of 1,000,000 elements"),
        ("*BOUNDARY", "*NODE\n999999999\n*NGEN\n6, 999999999\n*BOUNDARY", "line 25: .* limit of 2,000,000 nodes"),
        ("*BOUNDARY", "*NSET, NSET=A, GEN\n1, 999999999\n*BOUNDARY", "line 23: .* over the limit"),
    ],
)
def test_faults_are_refused_at_their_line(read, old, new, message):
    with pytest.raises(fs.InputError, match=f"deck.inp, {message}"):
        read(SMALL, old, new)


def test_elements_after_a_commented_out_keyword_are_refused_where_they_stand(read):
    beams = "*ELEMENT, TYPE=B31, ELSET=A\n7, 1, 2\n*BEAM SECTION, ELSET=A, MATERIAL=M, SECTION=RECT\n1, 1\n0, 1, 0\n"
    lost = "**ELEMENT, TYPE=B31, ELSET=B\n108, 2, 3\n109, 5, 6\n*BEAM SECTION, ELSET=B, MATERIAL=M, SECTION=CIRC\n1\n"
    with pytest.raises(fs.InputError, match=r"line 28: .* Line 27 looks like a keyword"):
        read(SMALL, "*BOUNDARY", f"{beams}{lost}*BOUNDARY")


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("*Node\n      1,", "*Instance, name=Bar-1, part=Flatbar\n*End Instance\n*Node\n1,", "a name of its own"),
        ("case=2\nBar-1.Set-1, ENCASTRE", "case=2\nBar-1.Set-1, XSYMM", "other supports for the modes"),
        ("*Buckle\n2, ,", "*Buckle, eigensolver=lanczos\n2, 5.,", "least eigenvalue"),
    ],
)
def test_what_cae_can_write_and_femshell_cannot_solve(read, old, new, message):
    with pytest.raises(fs.InputError, match=message):
        read(CAE, old, new)


def test_a_flipped_element_and_a_doubled_one_are_named(read):
    assert "Element 2 is facing the opposite way" in read(SMALL, "2, 2, 3, 6, 5", "2, 5, 6, 3, 2").warnings[0]
    assert "Element 9 is on the same nodes" in read(SMALL, "2, 2, 3, 6, 5", "2, 2, 3, 6, 5\n9, 3, 6, 5, 2").warnings[0]


def test_includes_have_a_depth_limit(read, tmp_path):
    for k in range(12):
        (tmp_path / f"{k}.inp").write_text(f"*INCLUDE, INPUT={k + 1}.inp\n")
    with pytest.raises(fs.InputError, match="limit of 10 deep"):
        read("*INCLUDE, INPUT=0.inp")


@pytest.mark.parametrize("monitor", ["3", "3.U7", "99.U1", "TIP.U1"])
def test_a_bad_monitor_is_named(read, monitor):
    with pytest.raises(fs.InputError, match=f"deck.inp, with --monitor {monitor}: "):
        read(SMALL, monitors=[monitor])


@pytest.mark.parametrize("count", [150, study(5000)])
@pytest.mark.filterwarnings("error")
def test_a_mangled_deck_solves_or_gets_a_clear_error(read, count):
    chance, solved = random.Random(count), 0
    for _ in range(count):
        text = mangled(chance.choice([SMALL, CAE]), chance)
        try:
            json.dumps(fs.solve(read(text)).to_data(), allow_nan=False)
            solved += 1
        except fs.FemshellError:
            pass
        except Exception as error:
            raise AssertionError(text) from error
    assert 0 < solved < count
