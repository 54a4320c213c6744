//! Draws the trainer's screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Constraint, Layout, Rect};
use ratatui::text::Line;

use super::state::{SPEEDS, TrainerScreen, ZOOM_STEP};
use crate::console::{Tone, put};
use crate::desk::Call;
use crate::exercise::class::Member;
use crate::exercise::debrief::shared;
use crate::exercise::scenario::{Caller, Trouble, minutes};
use crate::map::{Mark, Scene, View};
use crate::position::words;
use crate::text::{t, tr};

pub struct Areas {
    top: Rect,
    timeline: Rect,
    lines: Rect,
    trainees: Rect,
    pub map: Rect,
    keys: Rect,
}

impl Areas {
    pub fn of(screen: Rect, trainees: usize) -> Self {
        let [top, body, keys] =
            Layout::vertical([Constraint::Length(2), Constraint::Fill(1), Constraint::Length(1)])
                .areas(screen);
        let [left, map] = Layout::horizontal([
            Constraint::Length((screen.width * 2 / 5).clamp(44, 64)),
            Constraint::Fill(1),
        ])
        .spacing(1)
        .areas(body);
        let class = Constraint::Length((trainees as u16 + 1).max(4).min(body.height * 2 / 3));
        let [timeline, lines, trainees] =
            Layout::vertical([Constraint::Fill(1), Constraint::Fill(1), class]).areas(left);
        Self { top, timeline, lines, trainees, map, keys }
    }
}

impl TrainerScreen {
    pub(super) fn paint(&self, buffer: &mut Buffer) {
        let (look, (index, caller)) = (self.look, self.selected());
        let areas = Areas::of(buffer.area, self.class.members().len());
        buffer.set_style(buffer.area, look.tone(Tone::Page));
        put(self.heading(areas.top.width.into()), areas.top, buffer);
        put(self.timeline_lines(index, areas.timeline), areas.timeline, buffer);
        put(self.caller_lines(&caller, areas.lines), areas.lines, buffer);
        put(
            self.trainee_lines(index, &caller, areas.trainees.width.into()),
            areas.trainees,
            buffer,
        );
        if !areas.map.is_empty() {
            let calls = self.calls(index);
            let view = self.view().resized((areas.map.width.into(), areas.map.height.into()));
            look.paint(
                &self.atlas.draw(&view, &self.scene(&caller, &calls), look.map_style()),
                areas.map,
                buffer,
            );
        }
        let keys = match self.placing {
            _ if self.is_ending => look
                .hints([("Enter", "ends the exercise, and shows the debrief"), ("Esc", "goes on")]),
            _ if !self.notice.is_empty() => {
                look.line(&[(" ", Tone::Inherit), (&self.notice, Tone::Strong)])
            }
            Some(_) => look.hints([
                ("← ↑ ↓ →", "move"),
                ("+ -", "zoom"),
                ("Enter", "call from the +"),
                ("Esc", "cancel"),
            ]),
            None => look.hints([
                ("↑ ↓", "select"),
                ("n", "call"),
                ("u", "hang up"),
                ("e", "error"),
                ("d", "delay"),
                ("o", "outage"),
                ("+ -", "zoom"),
                ("q", "end"),
            ]),
        };
        put([keys.style(look.tone(Tone::Bar))], areas.keys, buffer);
    }

    /// Each trainee's call from one caller, where they have had it.
    fn calls(&self, caller: usize) -> Vec<(String, Call)> {
        self.class
            .members()
            .iter()
            .filter_map(|member| Some((member.participant.name.clone(), call_of(member, caller)?)))
            .collect()
    }

    fn scene<'a>(&self, caller: &Caller, calls: &'a [(String, Call)]) -> Scene<'a> {
        let rivals = shared(
            calls
                .iter()
                .filter_map(|(name, call)| Some((&call.headline()?.fix.shape, name.as_str()))),
        );
        let truth = caller.truth(self.class.simulation.elapsed());
        Scene {
            rivals,
            pin: Some((truth, t("truth").into())),
            renamed: vec![(Mark::Rival, t("a trainee's fix")), (Mark::Pin, t("truth"))],
            cursor: self.placing.map(|view| view.centre.into()),
            ..Scene::default()
        }
    }

    pub(super) fn view(&self) -> View {
        let (map, (index, caller)) =
            (Areas::of(self.screen, self.class.members().len()).map, self.selected());
        let size = (usize::from(map.width.max(1)), usize::from(map.height.max(1)));
        let fitted = self
            .atlas
            .fit(&self.scene(&caller, &self.calls(index)), size)
            .unwrap_or(View::across(caller.route.start, 5_000.0, size));
        let centre = if self.zoom > 0 {
            caller.truth(self.class.simulation.elapsed()).into()
        } else {
            fitted.centre
        };
        self.placing
            .unwrap_or(View { centre, ..fitted.scaled(fitted.scale * ZOOM_STEP.powi(self.zoom)) })
    }

    fn heading(&self, width: usize) -> [Line<'static>; 2] {
        let (look, simulation) = (self.look, &self.class.simulation);
        let (title, length) = {
            let scenario = simulation.scenario();
            (scenario.title.clone(), scenario.length())
        };
        let time = look.span(
            &format!(
                " {} / {}  ×{} ",
                minutes(simulation.elapsed()),
                minutes(length),
                SPEEDS[self.speed]
            ),
            Tone::Inherit,
        );
        let top = look.column(
            &format!(" PEJL  {}  {}", t("EXERCISE"), t(&title)),
            width.saturating_sub(time.width()),
            Tone::Inherit,
        ) + time;
        let state = match simulation.speed() {
            0 if simulation.has_begun() => t("PAUSED; go on"),
            0 => t("start"),
            _ => t("pause"),
        };
        let join =
            format!(" pejl exercise join {} {} ", self.class.address, self.class.code.reveal());
        let keys = look.hints([("Space", state), ("< >", "speed")]);
        let mut second = Line::from(look.column(
            &join,
            width.saturating_sub(keys.width()).max(join.len()),
            Tone::Strong,
        ));
        second.extend(keys);
        [top.style(look.tone(Tone::Exercise)), second.style(look.tone(Tone::Bar))]
    }

    fn timeline_lines(&self, selected: usize, area: Rect) -> Vec<Line<'static>> {
        let (look, order, now, width) =
            (self.look, self.timeline(), self.class.simulation.elapsed(), usize::from(area.width));
        let (scenario, room) =
            (self.class.simulation.scenario(), usize::from(area.height.saturating_sub(1)));
        let troubles = scenario.networks.iter().enumerate().filter_map(|(index, operator)| {
            let word = match scenario.trouble(index, now)? {
                Trouble::Down => t("DOWN"),
                Trouble::Error => t("ERRORS"),
                Trouble::Slow => t("SLOW"),
            };
            Some(format!("{} {word}", operator.network.name))
        });
        let title =
            look.rule(t("Timeline"), (&troubles.collect::<Vec<_>>().join(", "), Tone::Bad), width);
        let top = order
            .iter()
            .position(|index| *index == selected)
            .unwrap_or(0)
            .saturating_sub(room / 2)
            .min(order.len().saturating_sub(room));
        let rows = order.into_iter().skip(top).take(room).map(|index| {
            let caller = &scenario.callers[index];
            let (state, tone) = match now {
                now if now < caller.at || !self.class.simulation.has_begun() => {
                    (tr!("in {}", minutes(caller.at - now)), Tone::Inherit)
                }
                now if now < caller.end() => {
                    (tr!("{} left", minutes(caller.end() - now)), Tone::Good)
                }
                _ => (t("over").into(), Tone::Dim),
            };
            let mut line = look.line(&[
                (if index == selected { "▶" } else { " " }, Tone::Strong),
                (&format!("{:>5} ", minutes(caller.at)), Tone::Inherit),
            ]);
            line.extend([
                look.column(&caller.name(), 18, Tone::Strong),
                look.column(&scenario.networks[caller.network].network.name, 8, Tone::Dim),
            ]);
            line.push_span(look.column(&state, width.saturating_sub(line.width()), tone));
            line.style(look.tone(if index == selected { Tone::Selected } else { Tone::Inherit }))
        });
        [title].into_iter().chain(rows).collect()
    }

    /// From the line to read now. What came before it is shown where there is room.
    fn caller_lines(&self, caller: &Caller, area: Rect) -> Vec<Line<'static>> {
        let (look, width) = (self.look, usize::from(area.width));
        let said = caller.said(self.class.simulation.elapsed()).count();
        let paragraphs: Vec<Vec<Line>> = (1..)
            .zip(&caller.says)
            .map(|(number, (after, words))| {
                let (mark, tone) =
                    if number == said { ("▶", Tone::Strong) } else { (" ", Tone::Dim) };
                look.wrap(
                    (&format!("{mark}{:>5} ", minutes(caller.at + after)), tone),
                    t(words),
                    tone,
                    width,
                )
            })
            .collect();
        let fits = paragraphs.iter().map(Vec::len).sum::<usize>() < usize::from(area.height);
        let none = caller.says.is_empty().then(|| {
            look.line(&[(" ", Tone::Dim), (t("This caller's words are up to you."), Tone::Dim)])
        });
        let lines =
            paragraphs.into_iter().skip(if fits { 0 } else { said.saturating_sub(1) }).flatten();
        [look.rule(t("Read out"), ("", Tone::Dim), width)]
            .into_iter()
            .chain(lines)
            .chain(none)
            .collect()
    }

    fn trainee_lines(&self, index: usize, caller: &Caller, width: usize) -> Vec<Line<'static>> {
        let (look, members, truth) =
            (self.look, self.class.members(), caller.truth(self.class.simulation.elapsed()));
        let rows = members.iter().map(|member| {
            let call = call_of(member, index);
            let (state, tone) = match &call {
                _ if !member.is_present() => (t("DROPPED OUT"), Tone::Bad),
                None => (t("ready"), Tone::Dim),
                Some(call) if call.handed_over.is_some() => (t("handed over"), Tone::Good),
                Some(call) if call.closed.is_some() => (t("closed"), Tone::Warn),
                Some(call) if call.taken_by.is_some() => (t("taken"), Tone::Inherit),
                Some(_) => (t("NOT TAKEN"), Tone::Bad),
            };
            let off = call
                .as_ref()
                .and_then(Call::headline)
                .map(|it| tr!("{} off", words::distance(it.point.distance_to(truth))));
            let open = tr!("{} open", member.participant.desk.engine.desk().open_calls().len());
            let name = look.column(
                &format!(" {}", member.participant.name),
                width.saturating_sub(32),
                Tone::Strong,
            );
            Line::from(vec![
                name,
                " ".into(),
                look.column(state, 12, tone),
                look.column(&off.unwrap_or_default(), 11, Tone::Inherit),
                look.column(&open, 8, Tone::Dim),
            ])
        });
        let none = members.is_empty().then(|| {
            look.wrap(
                (" ", Tone::Dim),
                t("Nobody has joined. Each trainee runs the command at the top."),
                Tone::Dim,
                width,
            )
        });
        [look.rule(&tr!("Trainees {}", members.len()), (t("on this call"), Tone::Dim), width)]
            .into_iter()
            .chain(rows)
            .chain(none.into_iter().flatten())
            .collect()
    }
}

fn call_of(member: &Member, caller: usize) -> Option<Call> {
    let (_, id) =
        member.participant.desk.calls().into_iter().find(|(index, _)| *index == caller)?;
    member.participant.desk.engine.desk().call(id).cloned()
}
