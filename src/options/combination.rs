//! Which options go with which task.

use super::{Method, Options, Task};
use crate::error::{Result, refuse};

impl Options {
    /// Refuses options that would otherwise be silently without effect.
    pub(crate) fn check_combination(&self) -> Result<()> {
        use Task::{Field, Find, Fit, Identify, Minpoly, Plan, Verify};
        let (task, by_paper) = (self.task(), self.method != Method::Fast);
        // Each option, whether it is given, the tasks that take it, and whether the paper's methods do.
        let uses: [(&str, bool, &[Task], bool); 19] = [
            ("all", self.all, &[Find], false),
            ("target", self.target.is_some(), &[Find, Verify], false),
            ("gaussian", self.gaussian(), &[Find, Minpoly, Verify, Fit], false),
            ("vectors", self.vectors.is_some_and(|vectors| vectors > 1), &[Find, Verify, Fit], false),
            ("max_degree", self.max_degree.is_some(), &[Minpoly, Plan, Verify, Field], false),
            ("max_coeff", self.max_coeff.is_some(), &[Find, Minpoly, Plan, Verify, Fit, Identify], true),
            ("max_norm", self.max_norm.is_some(), &[Find, Minpoly, Plan, Verify, Fit, Identify], true),
            ("checkpoint", self.checkpoint.is_some(), &[Find, Minpoly], false),
            ("relation", self.relation.is_some(), &[Verify], true),
            ("saved", self.saved.is_some(), &[Verify], true),
            ("basis", self.basis.is_some(), &[Find, Minpoly, Plan, Verify, Fit, Identify], true),
            ("weight", self.weight.is_some(), &[Find, Minpoly, Plan, Verify, Fit, Identify], true),
            ("max_weight", self.max_weight.is_some(), &[Find, Minpoly, Plan, Verify, Fit, Identify], true),
            ("targets", self.targets.is_some(), &[Verify, Fit, Identify], true),
            (
                "syntax",
                self.syntax.is_some(),
                if self.target.is_some() { &[Find, Verify] } else { &[Verify, Fit, Identify, Field] },
                true,
            ),
            ("rewrite", self.rewrite == Some(true), &[Verify, Fit, Identify], true),
            ("auto_digits", self.auto_digits == Some(true), &[Find, Minpoly, Verify, Fit, Identify, Field], true),
            ("eps", self.eps.is_some(), &[Find, Minpoly, Plan, Verify, Fit], true),
            ("method", by_paper, &[Find, Minpoly, Plan, Verify], true),
        ];
        for (option, _, tasks, suits_paper) in uses.into_iter().filter(|used| used.1) {
            if !tasks.contains(&task) {
                let unless = if option == "syntax" && task == Find { " without a target" } else { "" };
                refuse!("option {option} does not apply to {}{unless}", format!("{task:?}").to_lowercase());
            }
            if by_paper && matches!(task, Find | Minpoly) && !suits_paper {
                refuse!("option {option} needs the method fast");
            }
        }
        if task == Verify && self.relation.is_some() == self.saved.is_some() {
            refuse!("verify needs either the option relation or the option saved");
        }
        if self.all && self.target.is_some() {
            refuse!("the options all and target exclude each other");
        }
        let has_layout = self.targets.is_some() || self.vectors.is_some_and(|vectors| vectors > 1);
        if self.rewrite == Some(true) && (has_layout || self.relation.is_some()) {
            refuse!("with rewrite every value is a target, so the options targets, vectors and relation do not apply");
        }
        if self.auto_digits == Some(true) && self.checkpoint.is_some() {
            refuse!(
                "the options auto_digits and checkpoint exclude each other, since a checkpoint is for one set of balls"
            );
        }
        if self.weight.is_some() && self.max_weight.is_some() {
            refuse!("the options weight and max_weight exclude each other");
        }
        Ok(())
    }

    /// Refuses the tasks and options that are for real and complex values alone.
    pub(crate) fn check_for_padic_values(&self) -> Result<()> {
        if !matches!(self.task(), Task::Find | Task::Minpoly | Task::Verify) {
            refuse!("p-adic values are for find, minpoly and verify alone");
        }
        let allowed = ["target", "max_degree", "max_coeff", "max_norm", "max_chance", "syntax"];
        let is_set = |value: &Option<String>| value.as_deref().is_some_and(|value| value != "false");
        let shaping = self.shaping().into_iter().map(|(name, value)| match name {
            "vectors" => (name, self.vectors > Some(1)),
            _ => (name, is_set(&value) && !allowed.contains(&name)),
        });
        let means = [("method", self.method != Method::Fast), ("checkpoint", self.checkpoint.is_some())];
        match shaping.chain(means).find(|(_, is_given)| *is_given) {
            Some((option, _)) => refuse!("option {option} does not apply to p-adic values"),
            None => Ok(()),
        }
    }
}
