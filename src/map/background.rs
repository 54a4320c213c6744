//! Questions that need the disk, answered on a thread of their own so that no key waits (safety rule 10).

use std::collections::VecDeque;
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex};

use crate::sync::locked;
use crate::text::Language;

const ANSWERS_KEPT: usize = 64;

/// Called whenever there is more to show.
pub type Wake = Arc<dyn Fn() + Send + Sync>;

/// Which of the questions that have piled up are still of interest.
#[derive(Clone, Copy, PartialEq)]
pub enum Backlog {
    All,
    Latest,
}

/// Runs `work` on each job that is sent, until the sender is dropped.
pub fn spawn<Job: Send + 'static>(
    backlog: Backlog,
    wake: Wake,
    work: impl Fn(Job) + Send + 'static,
) -> Sender<Job> {
    let ((sender, jobs), language) = (mpsc::channel(), Language::current());
    std::thread::spawn(move || {
        language.make_current();
        while let Ok(first) = jobs.recv() {
            let mut waiting: Vec<Job> =
                std::iter::once(first).chain(jobs.try_iter().take(100)).collect();
            let passed = if backlog == Backlog::Latest { waiting.len() - 1 } else { 0 };
            waiting.drain(passed..).for_each(&work);
            wake();
        }
    });
    sender
}

/// The answers to one sort of question, of which the latest are kept.
pub struct Answers<Question, Answer> {
    known: Arc<Mutex<VecDeque<(Question, Answer)>>>,
    work: Arc<dyn Fn(&Question) -> Answer + Send + Sync>,
    /// Without one, whoever asks waits.
    worker: Option<Sender<Question>>,
}

impl<Q, A> Clone for Answers<Q, A> {
    fn clone(&self) -> Self {
        Self { known: self.known.clone(), work: self.work.clone(), worker: self.worker.clone() }
    }
}

impl<Q: Clone + PartialEq + Send + 'static, A: Clone + Send + 'static> Answers<Q, A> {
    pub fn new(work: impl Fn(&Q) -> A + Send + Sync + 'static) -> Self {
        Self { known: Arc::default(), work: Arc::new(work), worker: None }
    }

    pub fn in_background(self, backlog: Backlog, wake: Wake) -> Self {
        let waiting = self.clone();
        Self {
            worker: Some(spawn(backlog, wake, move |question| drop(waiting.get(&question)))),
            ..self
        }
    }

    /// `None` until it has been worked out.
    pub fn get(&self, question: &Q) -> Option<A> {
        if let Some((_, answer)) = locked(&self.known).iter().find(|(it, _)| it == question) {
            return Some(answer.clone());
        }
        if let Some(worker) = &self.worker {
            worker.send(question.clone()).ok();
            return None;
        }
        let answer = (self.work)(question);
        let mut known = locked(&self.known);
        known.push_front((question.clone(), answer.clone()));
        known.truncate(ANSWERS_KEPT);
        Some(answer)
    }
}
