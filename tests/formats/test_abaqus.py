"""The deck reader: what each keyword means."""

import json
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest
from keyword_decks import CAE, SMALL

import femshell as fs
from femshell.cli.app import run

PLATE = (Path(__file__).parents[2] / "meshes" / "plate-buckle.inp").read_text()
EULER = np.pi**2 * 1e6 * 0.1**3 / 12 / 400


def factor(deck):
    return fs.solve(deck).buckling.modes[0].factor


def test_the_example_plate_buckles_with_k_of_4_in_quadrilaterals_and_in_triangles(read):
    expected = 4 * np.pi**2 * 210000 * 5**3 / (12 * 0.91 * 500**2)
    assert factor(read(PLATE)) == pytest.approx(expected, rel=0.005)
    halves = "TYPE=S3R\n1, 1, 2, 102\n5001, 1, 102, 101", "16, 100, 100\n5001, 32, 1, 1, 16, 100, 100"
    deck = read(PLATE, "TYPE=S4R\n1, 1, 2, 102, 101", halves[0], "16, 100, 100", halves[1])
    assert factor(deck) == pytest.approx(expected, rel=0.015)
    thin = fs.solve(read(deck.sources["deck.inp"], "\n5.\n", "\n0.5\n"))
    assert thin.buckling.modes[0].factor == pytest.approx(expected / 1000, rel=0.015) and not thin.warnings


def test_triangles_that_bend_in_their_plane_are_warned_of(read):
    halves = "S3\n1, 1, 2, 12\n21, 1, 12, 11", "1, 8\n21, 8\n", "*Boundary\nBar-1.Set-1, ENCASTRE\nAll, 3, 5\n*Step"
    text = CAE.replace("*Ngen", "*Ngen, nset=All").replace("*Step", halves[2]).replace("op=NEW, ", "")
    coupling = CAE[CAE.index("*Coupling") : CAE.index("*End Assembly")]
    changes = "S4R\n1, 1, 2, 12, 11", halves[0], "1, 8\n", halves[1], coupling, "", "RP, 2", "Bar-1.9, 2"
    assert "strains triangles" in fs.solve(read(text, *changes)).warnings[-1]


def test_a_deck_as_abaqus_cae_writes_it(read):
    deck = read(CAE, monitors=["1.U1", "RP.ur3", "-1.U2", "Bar-1.19.U3"])
    ids = deck.node_ids.tolist()
    assert deck.nodes[ids.index(9)] == pytest.approx([1, 12, 3])
    assert [(ids[node], k) for node, k in deck.monitors.values()] == [(1, 0), (-1, 5), (-1, 1), (19, 2)]
    assert factor(deck) == pytest.approx(EULER, rel=0.005)
    assert "*PREPRINT" in deck.warnings[0] and "*OUTPUT" in deck.warnings[0] and "*DENSITY" in deck.warnings[1]


@pytest.mark.parametrize(
    "constraint",
    [
        "*Coupling, ref node=RP, surface=Surf-1, constraint name=C\n*Distributing, weighting method=UNIFORM",
        "*Nset, nset=End, instance=Bar-1\n9, 19\n*Rigid Body, ref node=RP, tie nset=End",
        "*MPC\nBEAM, Bar-1.9, RP\nBEAM, Bar-1.19, 1",
        "*Kinematic Coupling, ref node=1\nBar-1.9\nBar-1.19, 1, 6",
    ],
)
def test_each_way_of_joining_a_reference_node(read, constraint):
    old = "*Coupling, constraint name=Constraint-1, ref node=RP, surface=Surf-1\n*Kinematic"
    assert factor(read(CAE, old, constraint)) == pytest.approx(EULER, rel=0.005)


def test_pressure_acts_along_the_normal_or_into_a_face(read):
    assert read(SMALL, "*CLOAD\nTIP, 1, 0.5", "*DLOAD\nSTRIP, P, 2\n2, p, 1").steps[0].pressures == {0: 2, 1: 3}
    assert set(read(CAE, "*Cload\nRP, 2, -1.", "*Dsload\nFace, P, 2").steps[0].pressures.values()) == {-2}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_case_spacing_abbreviations_and_encodings_change_nothing(read, tmp_path, encoding):
    text = SMALL.lower().replace("*shell section, elset=strip, material", " *shellsect, els = strip,\n materials")
    text = text.replace("a strip", "Träger").replace("1000, 0", "1.+3,\t0.,").replace("tip, 1,", "\ntip, 1.,")
    (tmp_path / "é.INP").write_bytes(text.replace("\n", "\r\n").encode(encoding))
    deck, plain = fs.load(tmp_path / "é.INP"), read(SMALL)
    assert (deck.title, deck.materials, deck.steps[0].forces) == ("Träger", plain.materials, plain.steps[0].forces)
    assert fs.solve(deck).static.displacements[2, 0] == pytest.approx(0.1)


def test_nodes_on_arcs_parabolas_biased_rows_and_in_other_systems(read):
    extra = """*NODE, SYSTEM=C
10, 2, 0, 0
13, 2, 270, 0
*NGEN, LINE=C, NSET=A
10, 13, 1, , 0, 0, 0, 0, 0, 1
*SYSTEM
0, 0, 7, 0, 1, 7
*NODE
40, 2, 0, 0
43, 8, 0, 0
*SYSTEM
*NGEN, LINE=P, NSET=B
40, 43, 1, , 9, 5, 7
*NFILL, BIAS=0.5, NSET=C
A, B, 3, 10
*KINEMATIC COUPLING, REF NODE=1
C
*BOUNDARY"""
    deck = read(SMALL, "*BOUNDARY", extra)
    at = dict(zip(deck.node_ids.tolist(), deck.nodes, strict=True))
    assert np.array([at[11], at[12], at[40], at[41]]) == pytest.approx(
        np.array([[0, 2, 0], [-2, 0, 0], [0, 2, 7], [8, 4, 7]])
    )
    assert [at[n][2] for n in (10, 20, 30, 40)] == pytest.approx([0, 1, 3, 7])


@pytest.mark.parametrize(
    ("section", "I11", "I22", "J"),
    [
        ("SECTION, MATERIAL=M, SECTION=RECT\n1, 2\n0, 1, 0", 8 / 12, 2 / 12, 0.229 * 2),  # Timoshenko & Goodier 1970
        ("SECTION, MATERIAL=M, SECTION=CIRC\n1\n0, 1, 0", np.pi / 4, np.pi / 4, np.pi / 2),
        ("SECTION, MATERIAL=M, SECTION=PIPE\n1.005, 0.01\n0, 1, 0", np.pi / 100, np.pi / 100, np.pi / 50),
        ("SECTION, MATERIAL=M, SECTION=BOX\n1, 2, 1e-4, 1e-4, 1e-4, 1e-4\n0, 1", 1e-3 / 3, 7e-4 / 6, 8e-4 / 3),
        ("SECTION, MATERIAL=M, SECTION=I\n1, 2, 1, 1, 1e-4, 1e-4, 1e-4\n0, 1", 8e-4 / 3, 1e-4 / 6, 4e-12 / 3),
        ("GENERAL SECTION\n9, 2, 0, 3, 4\n0, 1, 0\n1000, 500", 2, 3, 4),
    ],
)
def test_beam_profiles(read, section, I11, I22, J):
    beam = f"*ELEMENT, TYPE=B31, ELSET=B\n7, 1, 2\n*BEAM {section}\n*BOUNDARY".replace("SECTION", "SECTION, ELSET=B", 1)
    beams = read(SMALL, "*BOUNDARY", beam).beams
    assert beams.rigidities[0, 3:] == pytest.approx([500 * J, 1000 * I11, 1000 * I22], rel=0.002)
    assert beams.n1.tolist() == [[0, 1, 0]]


def test_generated_beams_share_their_orientation_node_unless_all_nodes_is_given(read):
    beams = "*NODE\n8, 0, 0, 1\n9, 5, 1, 0\n*ELEMENT, TYPE=B31\n7, 1, 2, 8\n*ELGEN, ELSET=B\n7, 2\n"
    text = SMALL.replace("*BOUNDARY", f"{beams}*BEAM SECTION, ELSET=B, MATERIAL=M, SECTION=RECT\n1, 2\n*BOUNDARY")
    assert read(text).beams.n1.tolist() == [[0, 0, 1], [-5, 0, 1]]
    assert read(text, "*ELGEN,", "*ELGEN, ALL NODES,").beams.n1.tolist() == [[0, 0, 1], [0, 1, 0]]
    assert "beams stay elastic" in read(text, "1000, 0", "1000, 0\n*PLASTIC\n9").warnings[0]


def test_a_parts_equation_turns_with_its_instance_and_its_spring_is_warned_of(read):
    """The instance is turned a quarter about z, so the part's x is y and its y is -x."""
    spring = "*Element, type=SPRING1, elset=K\n99, 9\n*Spring, elset=K\n1\n5.\n"
    deck = read(CAE, "*End Part", f"*Equation\n2\n5, 1, 2., 15, 2, 3.\n{spring}*End Part")
    (equation,) = deck.equations
    assert [(deck.node_ids[node], k) for node, k in equation.freedoms] == [(5, 1), (15, 0)]
    assert equation.weights == pytest.approx((2, -3))
    assert "*SPRING are taken along the assembly's axes" in deck.warnings[-1]
    assert len(read(CAE, "*End Part", spring.replace("\n1\n", "\n3\n") + "*End Part").warnings) == 2


def test_the_modes_supports_serve_the_stresses_if_there_are_no_others(read):
    alone = read(CAE, "*Boundary, op=NEW, load case=1\nBar-1.Set-1, ENCASTRE\n", "")
    assert alone.steps[0].held == read(CAE).steps[0].held


EQUAL = "*EQUATION\n2\n3, 1, 1., 6, 1, -1.\n"


@pytest.mark.parametrize(
    ("constraint", "values", "line"),
    [
        (EQUAL, "3, 1, 1, 0.01\n6, 1, 1, {}", 23),
        ("*MPC\nPIN, 3, 6\n", "3, 1, 1, 0.01\n6, 1, 1, {}", 23),
        ("*EQUATION\n2\n5, 1, 1., 3, 1, -1.\n2\n5, 1, 1., 6, 1, -1.\n", "3, 1, 1, 0.01\n6, 1, 1, {}", 25),
        ("*NODE\n9, 10, 1, 0\n*MPC\nBEAM, 6, 9\n" + EQUAL, "3, 1, 1, 0.01\n9, 2, 6\n9, 1, 1, {}", 27),
        (
            "*NODE\n9, 10, .5, 0\n*SURFACE, NAME=S, TYPE=NODE\nTIP\n*COUPLING, REF NODE=9, SURFACE=S\n*DISTRIBUTING\n",
            "TIP, 1, 1, 0.01\nTIP, 2, 3\n9, 1, 1, {}",
            26,
        ),
    ],
)
def test_a_constraint_that_the_supports_contradict_is_refused_in_any_step(read, constraint, values, line):
    model = SMALL[: SMALL.index("*STEP")].replace("*BOUNDARY", f"{constraint}*BOUNDARY")
    static = fs.solve(read(f"{model}*STEP\n*STATIC\n*BOUNDARY\n{values.format(0.01)}\n*END STEP")).static
    assert static.displacements[[2, 5], 0] == pytest.approx(0.01)
    steps = ["*STEP\n*STATIC", "*STEP\n*BUCKLE\n1", "*STEP, NLGEOM\n*STATIC", "*STEP, NLGEOM\n*STATIC, RIKS"]
    for step in steps[: 1 if "BEAM" in constraint else None]:  # the others refuse any equation on a follower
        with pytest.raises(fs.InputError, match=f"deck.inp, line {line}: .* contradict it"):
            fs.solve(read(f"{model}{step}\n*BOUNDARY\n{values.format(0.02)}\n*END STEP"))


def test_loads_add_in_a_step_and_carry_on_to_the_next_general_one(read):
    later = """*END STEP
*STEP, NLGEOM
*STATIC
*CLOAD
3, 1, 2
3, 1, 1
*BOUNDARY
6, 3, 3, 0.2
*END STEP
*STEP
*BUCKLE
1
*CLOAD
3, 2, 1
*END STEP
*STEP, INC=7
*STATIC, RIKS
0.1, 1, , , 4, 6, 2, -0.5
*CLOAD, OP=NEW
6, 2, 1
*BOUNDARY, OP=NEW
1, YSYMM
*END STEP"""
    _, second, buckle, riks = read(SMALL, "*END STEP", later).steps
    assert (second.forces, second.held[5, 2], len(second.held)) == ({(2, 0): 3, (5, 0): 0.5}, 0.2, 13)
    assert (buckle.forces, buckle.held[5, 2]) == ({(2, 1): 1}, 0)
    assert (riks.forces, riks.held) == ({(5, 1): 1}, {(0, 1): 0, (0, 3): 0, (0, 5): 0})
    assert (riks.is_nonlinear, riks.most_steps, riks.last_factor, riks.last_displacement) == (
        True,
        7,
        4,
        ((5, 1), -0.5),
    )


def test_a_preload_keeps_its_own_supports(read):
    """Holding the tip afterwards locks the preload in. Had it been held before, the preload would do nothing."""
    steps = "*Boundary\nBar-1.Set-1, ENCASTRE\n*Step\n*Static\n*Cload\nRP, 2, -1.\n*End Step\n"
    steps += "*Step\n*Buckle\n1\n*Boundary\nRP, 2, 2, -1e-4\n*End Step\n"
    assert factor(read(CAE[: CAE.index("*Step")] + steps)) == pytest.approx(EULER - 1, rel=0.01)


def test_an_imperfection_comes_from_a_sibling_deck_and_grows_as_it_should(read, tmp_path, capsys):
    (tmp_path / "parts").mkdir()
    (tmp_path / "parts" / "model.inp").write_text(CAE[: CAE.index("*Step")])
    read(CAE, name="Modes.inp")
    step = f"""*include, input=parts\\Model.inp
*Imperfection, file=modes, step=1
1, 0.01
*Boundary
Bar-1.Set-1, 1, 6
*Step, nlgeom
*Static, riks
, , , , 0.5
*Cload
RP, 2, {-EULER}
*Node Print, nset=RP, frequency=999
U3, CF
*El Print, elset=Bar-1.Set-1
S
*End Step"""
    read(step)
    assert run(["solve", str(tmp_path / "deck.inp"), "--json", "--monitor", "9.U3", "--out", str(tmp_path / "o")]) == 0
    data = json.loads(capsys.readouterr().out)
    assert data["path"]["monitors"]["9.U3"][-1] == pytest.approx(0.01, rel=0.01)
    assert any("without CF" in warning for warning in data["warnings"])
    stored = fs.load_result(tmp_path / "o")
    assert stored.tables["nodes.csv"][1][1:] == pytest.approx([0.5, -1, 0.01], rel=0.01)
    assert len(stored.model.sources) == 3 and "S22_top" in stored.tables["elements.csv"][0]


def test_mode_numbers_that_abaqus_would_count_otherwise_are_warned_of(read):
    read(CAE, "RP, 2, -1.", "RP, 1, 1.", name="modes.inp")
    warnings = fs.solve(read(CAE, "*Material,", "*Imperfection, file=modes\n2, 1e-4\n*Material,")).warnings
    assert any("negative ones" in warning for warning in warnings)


def test_a_deck_whose_every_freedom_is_prescribed(read, solver):
    held = SMALL.replace("ROOT, ENCASTRE", "ALL, ENCASTRE")
    stretched = held.replace("*CLOAD\nTIP, 1, 0.5", "*BOUNDARY\nTIP, 1, 1, 0.01")
    assert fs.solve(read(stretched)).static.stresses.mid[:, 0] == pytest.approx([0, 1000 * 0.01 / 5])
    assert not fs.solve(read(held)).static.displacements.any()
    for deck in (held, stretched):
        with pytest.raises(fs.InputError, match="cannot cause buckling"):
            fs.solve(read(deck.replace("*STATIC", "*BUCKLE\n1")))
        with suppress(fs.FemshellError):
            assert fs.solve(read(deck.replace("*STEP", "*STEP, NLGEOM"))).path.load_factor[0] == 0
