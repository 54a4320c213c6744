//! The location server's side of the service: reading `eme_lir` and writing `eme_lia`.

use jiff::Timestamp;

use super::{Dialect, EXERCISE_MARK, StopAngle};
use crate::position::{Fix, LatLon, Shape};
use crate::protocol::xml::{self, escape};

#[derive(Debug, PartialEq, Eq)]
pub struct Question {
    pub id: String,
    pub password: String,
    pub msid: String,
    pub gt: Option<String>,
}

/// An MLP result code and its slogan.
pub type Refusal = (u16, &'static str);

pub fn read_request(bytes: &[u8]) -> Result<Question, Refusal> {
    let root = xml::parse(bytes).ok().filter(|d| d.root.whole).ok_or((106, "SYNTAX ERROR"))?.root;
    let request = root.child("eme_lir").ok_or((108, "SERVICE NOT SUPPORTED"))?;
    let text = |path: &[&str]| root.at(path).map(|element| element.text().to_owned());
    let msid = request.child("msid").or(request.at(&["msids", "msid"]));
    Ok(Question {
        id: text(&["hdr", "client", "id"]).unwrap_or_default(),
        password: text(&["hdr", "client", "pwd"]).unwrap_or_default(),
        msid: msid.ok_or((105, "FORMAT ERROR"))?.text().into(),
        gt: text(&["eme_lir", "gsm_net_param", "neid", "vmscid", "vmscno"]),
    })
}

/// Pejl is only ever a simulated server, so every answer carries the exercise mark.
pub fn write_answer(
    dialect: Dialect,
    msid: &str,
    outcome: &Result<Fix, Refusal>,
    now: Timestamp,
) -> String {
    let time =
        |at: Timestamp| format!("<time utc_off=\"+0000\">{}</time>", at.strftime("%Y%m%d%H%M%S"));
    let (method, parent, lines) = match outcome {
        Ok(fix) => {
            let lines = [
                Some(time(fix.time.unwrap_or(now))),
                Some(format!("<shape>{}</shape>", shape(&fix.shape, dialect.stop_angle()))),
                fix.altitude.map(|altitude| element("alt", altitude.metres)),
                fix.altitude
                    .and_then(|altitude| altitude.uncertainty_m)
                    .map(|m| element("alt_acc", m)),
                fix.speed_m_s.map(|speed| element("speed", speed)),
                fix.heading_deg.map(|heading| element("direction", heading)),
                fix.confidence.map(|percent| element("lev_conf", percent.into())),
            ];
            (fix.method.as_deref(), "pd", lines.into_iter().flatten().collect())
        }
        Err((code, slogan)) => {
            (None, "poserr", vec![format!("<result resid=\"{code}\">{slogan}</result>"), time(now)])
        }
    };
    let method = method.map(|name| format!(" pos_method=\"{}\"", escape(name))).unwrap_or_default();
    let (minor, msid, lines) = (dialect.minor_version(), escape(msid), lines.join("\n        "));
    format!(
        r#"<?xml version="1.0" ?>
<!DOCTYPE svc_result SYSTEM "MLP_SVC_RESULT_3{minor}0.DTD">
<?{EXERCISE_MARK}?>
<svc_result ver="3.{minor}.0">
  <eme_lia ver="3.{minor}.0">
    <eme_pos{method}>
      <msid type="MSISDN">{msid}</msid>
      <{parent}>
        {lines}
      </{parent}>
    </eme_pos>
  </eme_lia>
</svc_result>
"#
    )
}

fn shape(shape: &Shape, stop_angle: StopAngle) -> String {
    let wrap = |name: &str, inner: String| format!("<{name}>{inner}</{name}>");
    let coords = |points: &[LatLon]| points.iter().map(coord).collect::<String>();
    let centred = |name, centre, figures: &[(&str, f64)]| {
        let figures: String = figures.iter().map(|(name, value)| element(name, *value)).collect();
        wrap(name, coord(centre) + &figures)
    };
    match shape {
        Shape::Point { at } => centred("Point", at, &[]),
        Shape::Circle { centre, radius_m } => {
            centred("CircularArea", centre, &[("radius", *radius_m)])
        }
        Shape::Ellipse { centre, semi_major_m: a, semi_minor_m: b, angle_deg } => centred(
            "EllipticalArea",
            centre,
            &[("angle", *angle_deg), ("semiMajor", *a), ("semiMinor", *b)],
        ),
        Shape::Arc { mast, inner_m, outer_m, start_deg, sweep_deg } => {
            let stop = match stop_angle {
                StopAngle::Bearing => (start_deg + sweep_deg) % 360.0,
                StopAngle::Sweep => *sweep_deg,
            };
            let figures = [
                ("inRadius", *inner_m),
                ("outRadius", *outer_m),
                ("startAngle", *start_deg),
                ("stopAngle", stop),
            ];
            centred("CircularArcArea", mast, &figures)
        }
        Shape::Polygon { outer, holes } => {
            let ring = |side, points| wrap(side, wrap("LinearRing", coords(points)));
            let holes: String = holes.iter().map(|hole| ring("innerBoundaryIs", hole)).collect();
            wrap("Polygon", ring("outerBoundaryIs", outer) + &holes)
        }
        Shape::Line { points } => wrap("LineString", coords(points)),
        Shape::Multi { parts } => {
            wrap("MultiPolygon", parts.iter().map(|part| self::shape(part, stop_angle)).collect())
        }
    }
}

fn element(name: &str, value: f64) -> String {
    format!("<{name}>{value:.0}</{name}>")
}

/// In the spelling of SS 636394 annex A.
fn coord(point: &LatLon) -> String {
    let north = if point.lat < 0.0 { 'S' } else { 'N' };
    let east = if point.lon < 0.0 { 'W' } else { 'E' };
    format!(
        "<coord><X>{north}{:.5}</X><Y>{east}{:.5}</Y></coord>",
        point.lat.abs(),
        point.lon.abs()
    )
}
