"""The guided form, filled in and sent as a browser without scripts would."""

import random
from html.parser import HTMLParser

import pytest
from django.template.loader import render_to_string
from django.urls import reverse
from hypothesis import given, settings
from hypothesis import strategies as st

from approval.models import HeldUpload, LibraryMaterial, Revision
from approval.paths import EXAMPLES
from approval.reports.sketches import LETTERS
from approval.web.design_form.entry import Entry
from approval.web.design_form.layout import Layout
from calcs import InputError, parse_design
from calcs.readers.form import (
    ABSENT_WHEN,
    MODEL_FIELD,
    SECTIONS_FIELD,
    field_names,
    form_keys,
    read_form,
    write_form,
)
from calcs.readers.schema import schema_of, value_at
from tests.designs import PASSING, upload
from tests.input_samples import NAME, SECTIONS, TEXTS, any_data, as_text, ist_text, rows_of
from tests.support import EXPECTED, example

NEW = "/designs/new/form/"


class Fields(HTMLParser):
    """What a browser sends for a page's fields."""

    def __init__(self, html):
        super().__init__()
        self.sent, self.open = {}, None
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        given = dict(attributes)
        if tag in ("select", "textarea"):
            self.open = tag, given["name"]
            self.sent[given["name"]] = ""
        elif tag == "input" and given["name"] != "csrfmiddlewaretoken" and given.get("type") != "file":
            self.sent[given["name"]] = given["value"].replace("\n", "")
        elif tag == "option" and "selected" in given:
            self.sent[self.open[1]] = given["value"]

    def handle_data(self, text):
        if self.open and self.open[0] == "textarea":
            self.sent[self.open[1]] = text.removeprefix("\n").replace("\r\n", "\n").replace("\n", "\r\n")

    def handle_endtag(self, tag):
        if tag in ("select", "textarea"):
            self.open = None


def filled(html):
    return {name: text for name, text in Fields(html).sent.items() if text}


def through_the_page(data):
    return filled(render_to_string("design_form/_steps.html", {"steps": Layout(write_form(data)).steps()}))


def typed(changes=None, name=NAME):
    return write_form(example(name)) | (changes or {})


def preview(client, fields):
    return client.post(NEW, fields | {"action": "preview"}, headers={"HX-Request": "true"}).context["entry"]


@pytest.fixture
def client(web, manufacturer):
    return web(manufacturer)


@pytest.mark.django_db
@settings(max_examples=12, deadline=None, derandomize=True, database=None)
@given(seed=st.integers(0, 10**6), texts=st.lists(TEXTS, min_size=4, max_size=8))
def test_any_value_of_any_key_comes_back_unchanged(seed, texts):
    data = any_data(schema_of(), random.Random(seed), texts)
    for part, (other, values) in ABSENT_WHEN.items():
        *block, key = part.split(".")
        if write_form(data).get(other) in values:
            (value_at(data, block) or {}).pop(key, None)
    draft, _ = read_form(through_the_page(data))
    assert (draft.faults, draft.data) == ([], data)


@pytest.mark.parametrize("path", sorted(EXAMPLES.glob("*.json")), ids=lambda path: path.stem)
@pytest.mark.django_db
def test_every_example_comes_back_unchanged(path):
    design = parse_design(example(path.stem))
    assert read_form(through_the_page(design.to_dict()))[0].design() == design


@pytest.mark.parametrize("part", ABSENT_WHEN)
def test_the_form_leaves_out_only_what_no_valid_design_has(part):
    other, values = ABSENT_WHEN[part]
    fixed = {"propeller.pitch_type": "fixed"} if other == "blade.construction" else {}
    thruster = {"thruster.arrangement": "pushing", "thruster.location": "aft-wing"}
    for value in values:
        changes = {other: False if value == "no" else value, part: 100 if part.endswith("_mm") else {}}
        with pytest.raises(InputError) as refusal:
            parse_design(example(NAME, fixed | changes | thruster))
        assert part in [fault.place for fault in refusal.value.faults]


def test_every_key_has_a_field_and_every_hub_dimension_a_letter(client):
    blocks = {key for key, (_, node) in form_keys().items() if not (node.is_plain or node.choices)}
    assert set(Fields(client.get(NEW).text).sent) == set(field_names()) - blocks
    hub = ("bolts.", "pins.", "bearing.", "mechanism.", "blade.root.")
    assert {key for key in form_keys() if key.startswith(hub) and key.endswith("_mm")} < set(LETTERS)
    assert set(LETTERS) < set(form_keys())


def test_the_next_revision_is_filled_in_from_the_last(client, manufacturer):
    first = upload(manufacturer, "shaft-line-cp-ia")
    url = reverse("revision-form", args=[first.design_id])
    response = client.post(url, filled(client.get(url).text) | {"pins.diameter_mm": "80,5"})
    second = Revision.objects.get(number=2)
    assert response.url == second.get_absolute_url()
    assert second.data == first.data | {"pins": first.data["pins"] | {"diameter_mm": 80.5}}


def test_another_library_material_brings_its_own_values(client, manufacturer):
    for name, grade in (("bronze", "CU3"), ("steel", "13Cr4Ni")):
        LibraryMaterial.objects.create(
            company=manufacturer.company, name=name, key=name, values={"grade": grade}
        )
    first = upload(manufacturer, NAME, {"blade.material": {"library": "bronze"}})
    url = reverse("revision-form", args=[first.design_id])
    client.post(url, filled(client.get(url).text) | {"blade.material.library": "steel"})
    assert Revision.objects.get(number=2).data["blade"]["material"] == {
        "library": "steel",
        "grade": "13Cr4Ni",
    }


def test_parts_that_do_not_apply_are_left_out(client):
    client.post(
        NEW, typed({"propeller.pitch_type": "fixed", "blade.construction": "solid", "bolts.count": "x"})
    )
    assert not {"bolts", "pins", "bearing", "mechanism"} & set(Revision.objects.get().data)


def test_a_refused_form_keeps_all_that_was_typed_and_names_each_place(client):
    sections = typed()[SECTIONS_FIELD].replace("\n0.6\t", "\n0.6\tabout ")
    fields = typed(
        {
            "name": '"><script>',
            "notes": "\n</textarea> & more",
            "contract_date": "03/04/2025",
            "propeller.thrust_kn": "1,250",
            "installation.position": "",
            "installation.azimuthing": "no",
            "thruster.body_diameter_mm": "in a hidden part",
            "mechanism.rod.notch.sensitivity": "8",
            "table:shaft_line.masses": "name\tinertia_kgm2\npropeller\t9000\n",
            SECTIONS_FIELD: sections,
        }
    )
    response = client.post(NEW, fields)
    assert response.status_code == 400 and not Revision.objects.exists()
    assert filled(response.text) == {
        name: text.replace("\n", "\r\n") for name, text in fields.items() if text
    }
    assert {complaint.label for complaint in response.context["complaints"]} == {
        "Contract date",
        "Thrust",
        "Position",
        "Sections, row 4, Chord",
        "Push-pull rod: Notch: Notch sensitivity",
        "Masses",
        "Shafts",
    }
    assert "could mean 1.25 or 1250" in response.text and '"><script>' not in response.text


def test_loads_are_previewed_from_the_main_particulars_alone(client):
    main = ("rules", "ice_class", "propeller.", "installation.")
    fields = {name: text for name, text in typed(name=PASSING).items() if name.startswith(main)}
    entry = preview(client, fields)
    loads = {value.id: value.value for value in entry.loads.values}
    expected = EXPECTED[PASSING]["values"]
    for name in ("load.backward_force", "load.forward_force", "load.ice_torque", "load.design_thrust"):
        assert loads[name] == pytest.approx(expected[name], rel=0.005)
    assert "load.failure_force" not in loads and "blade.material" in entry.awaited
    assert not entry.mistakes and not Revision.objects.exists()


@pytest.mark.parametrize(
    ("field", "lost"),
    [
        ("propeller.bollard_thrust_kn", "load.design_thrust"),
        ("blade.material.yield_mpa", "load.failure_force"),
        (SECTIONS_FIELD, "load.spindle_torque"),
    ],
)
def test_no_load_is_previewed_that_rests_on_a_faulty_field(client, field, lost):
    assert lost in {value.id for value in preview(client, typed()).loads.values}
    entry = preview(client, typed({field: "12 or so"}))
    assert lost not in {value.id for value in entry.loads.values}
    assert {complaint.field for complaint in entry.mistakes} == {field}


def test_junk_in_any_fields_is_previewed_or_refused(manufacturer):
    good, rng = typed(name="shaft-line-cp-ia"), random.Random(1)
    junk = ["", "yes", "0", "-1", "1e999", "1e30", "\0", '"', "a\tb\n1", "{", "1;2", "x\n\t\t1", "12"]
    for _ in range(40):
        fields = dict(good)
        for name in rng.sample(field_names(), 3) + rng.sample([n for n in good if ":" in n], 1):
            text, at = good.get(name, ""), rng.randrange(len(good.get(name, "")) + 1)
            fields[name] = rng.choice([rng.choice(junk), text[:at] + rng.choice(junk) + text[at + 1 :]])
        entry = Entry(manufacturer, fields)
        assert entry.design or all(complaint.label for complaint in entry.complaints), fields
        assert entry.loads.values or entry.awaited
        assert entry.drawing or entry.complaints or not fields[SECTIONS_FIELD].strip("\0")


@pytest.mark.parametrize("text", [as_text(rows_of()).replace(".", ","), ist_text()], ids=["table", "ist"])
def test_pasted_sections_are_shown_before_they_are_accepted(client, text):
    model = "Name;Inertia (kgm2);Stiffness (MNm/rad)\npropeller;9000;21\nengine;400;"
    fields = typed({SECTIONS_FIELD: text, MODEL_FIELD: model})
    shown = client.post(NEW, fields, follow=True)
    assert "<code>t/c</code>" in shown.text and not Revision.objects.exists()

    back = f"{NEW}?held={HeldUpload.objects.get().pk}"
    assert back in shown.text
    client.post(back, filled(client.get(back).text) | {"name": "Second thoughts"})
    client.post(HeldUpload.objects.get().get_absolute_url(), {"action": "accept"})
    data = Revision.objects.get(name="Second thoughts").data
    chords = [section["chord_mm"] for section in data["blade"]["sections"]]
    assert chords == pytest.approx([section["chord_mm"] for section in SECTIONS])
    assert data["shaft_line"]["shafts"][0]["stiffness_nm_per_rad"] == 21e6
