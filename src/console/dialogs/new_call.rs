//! Entering a call by hand. The form shows how it has read each field before anything is asked.

use crossterm::event::{KeyCode, KeyEvent};
use ratatui::layout::Rect;
use ratatui::text::Line;

use super::text_field::Field;
use super::{Dialog, Outcome, Panel, is_cancel};
use crate::call::{ANumber, Gt, Setup, network_for};
use crate::console::Effect;
use crate::console::look::Tone;
use crate::console::model::Model;
use crate::desk::{Arrival, Command, Origin, Site};
use crate::text::{self, t, tr, translate_message};

const REASON_ROW: usize = 2;
const NETWORK_ROW: usize = 3;
const INDENT: &str = "           ";

#[derive(Default)]
pub struct NewCall {
    /// The A-number, the GT and the reason.
    fields: [Field<200>; 3],
    /// 0 leaves the choice to the GT.
    network: usize,
    row: usize,
    /// Half a number is no mistake until the operator has moved on.
    is_judged: bool,
    /// A reason is asked for once, and then only where it is required.
    was_asked_why: bool,
}

impl NewCall {
    fn number(&self, site: &Site) -> Result<Option<ANumber>, String> {
        let typed = Some(self.fields[0].text()).filter(|typed| !typed.is_empty());
        typed
            .map(|typed| ANumber::typed(&typed, site.home))
            .transpose()
            .map_err(|why| why.to_string())
    }

    fn gt(&self) -> Result<Option<Gt>, String> {
        let typed = Some(self.fields[1].text()).filter(|typed| !typed.is_empty());
        typed.map(|typed| typed.parse::<Gt>()).transpose().map_err(|why| why.to_string())
    }

    fn chosen(&self, site: &Site) -> Option<String> {
        site.networks.get(self.network.checked_sub(1)?).map(|network| network.name.clone())
    }

    fn submit(&mut self, model: &Model) -> Outcome {
        let site = model.calls.desk.site();
        self.is_judged = true;
        let reason = Some(self.fields[REASON_ROW].text()).filter(|reason| !reason.is_empty());
        match (self.number(site), self.gt()) {
            (Err(_), _) | (Ok(None), Ok(None)) => self.row = 0,
            (_, Err(_)) => self.row = 1,
            _ if reason.is_none() && (site.policy.require_reason || !self.was_asked_why) => {
                (self.row, self.was_asked_why) = (REASON_ROW, true)
            }
            (Ok(a_number), Ok(gt)) => {
                let calling = a_number.as_ref().map(|number| number.digits().into());
                let (setup, network) =
                    (Setup { a_number, calling, gt, ..Setup::default() }, self.chosen(site));
                let arrival = Arrival { network, ..Arrival::new(setup, Origin::Hand { reason }) };
                return Outcome::Do(vec![Effect::send(Command::Arrive(arrival))]);
            }
        }
        Outcome::Stay
    }
}

impl Dialog for NewCall {
    fn panel(&self, model: &Model, (width, _): (usize, usize)) -> Panel {
        let (look, site) = (model.look, model.calls.desk.site());
        let mistake = |why: String, row| {
            (
                text::capitalised(&translate_message(&why)),
                if self.is_judged || self.row != row { Tone::Bad } else { Tone::Dim },
            )
        };
        let number = match self.number(site) {
            Ok(Some(number)) if !number.is_valid() => {
                (tr!("{}: is that the whole number?", number.grouped()), Tone::Warn)
            }
            Ok(Some(number)) => (
                format!(
                    "{}, {}",
                    number.grouped(),
                    number.country().unwrap_or(t("unknown country"))
                ),
                Tone::Good,
            ),
            Ok(None) if self.is_judged && self.gt() == Ok(None) => {
                (t("Give an A-number, a GT or both").into(), Tone::Bad)
            }
            Ok(None) => (t("Such as 070-174 06 05 or +46701740605").into(), Tone::Dim),
            Err(why) => mistake(why, 0),
        };
        let gt = match self.gt().map(|gt| gt.map(|gt| network_for(&site.networks, &gt))) {
            Ok(Some(Some(network))) => (tr!("In {}'s series", network.name), Tone::Good),
            Ok(Some(None)) => (t("In no known series: choose the network").into(), Tone::Warn),
            Ok(None) => (t("Without a GT, choose the network").into(), Tone::Dim),
            Err(why) => mistake(why, 1),
        };
        let reason = match (
            self.was_asked_why && self.fields[REASON_ROW].text().is_empty(),
            site.policy.require_reason,
        ) {
            (true, true) => (t("A reason is required").into(), Tone::Bad),
            (true, false) => {
                (t("Why? Enter again is recorded as giving no reason").into(), Tone::Warn)
            }
            (false, _) => {
                (t("Why this phone is positioned; the journal keeps it").into(), Tone::Dim)
            }
        };
        let padded = |label: &str| format!(" {label:<10}");
        let mut panel = Panel { title: t("New call").into(), ..Panel::default() };
        for (row, (label, (remark, tone))) in
            [(t("A-number"), number), ("GT", gt), (t("Reason"), reason)].into_iter().enumerate()
        {
            let (line, cursor) = self.fields[row].line(look, &padded(label), width);
            panel.cursor =
                panel.cursor.or((self.row == row).then_some((cursor, panel.lines.len())));
            let mut remark = look.wrap((INDENT, tone), &remark, tone, width);
            remark.resize(2, Line::default());
            panel.lines.extend([line].into_iter().chain(remark));
        }
        let network = format!("← {} →", self.chosen(site).unwrap_or(t("by the GT").into()));
        panel.cursor = panel.cursor.or(Some((INDENT.len() + 2, panel.lines.len())));
        panel.lines.push(look.line(&[
            (&padded(t("Network")), Tone::Dim),
            (&network, if self.row == NETWORK_ROW { Tone::Selected } else { Tone::Inherit }),
        ]));
        panel
    }

    fn press(&mut self, key: KeyEvent, model: &Model, _: Rect) -> Outcome {
        let choices = model.calls.desk.site().networks.len() + 1;
        match (key.code, self.fields.get_mut(self.row)) {
            _ if is_cancel(key) => return Outcome::Close,
            (KeyCode::Enter, _) => return self.submit(model),
            (KeyCode::Tab | KeyCode::Down, _) => self.row = (self.row + 1) % (NETWORK_ROW + 1),
            (KeyCode::BackTab | KeyCode::Up, _) => {
                self.row = (self.row + NETWORK_ROW) % (NETWORK_ROW + 1)
            }
            (_, Some(field)) => field.press(key),
            (KeyCode::Right | KeyCode::Char(' '), None) => {
                self.network = (self.network + 1) % choices
            }
            (KeyCode::Left, None) => self.network = (self.network + choices - 1) % choices,
            _ => {}
        }
        Outcome::Stay
    }

    fn paste(&mut self, text: &str, _: &Model) -> Outcome {
        self.fields.get_mut(self.row).into_iter().for_each(|field| field.insert(text));
        Outcome::Stay
    }

    fn width(&self) -> u16 {
        79
    }

    fn hints(&self) -> &'static [(&'static str, &'static str)] {
        &[("Tab", "next field"), ("← →", "network"), ("Enter", "add the call"), ("Esc", "cancel")]
    }
}
