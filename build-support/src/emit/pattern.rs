//! A pattern as a constant expression.

use proc_macro2::{Literal, TokenStream};
use quote::quote;
use specbake::__private::PatternStep;

use crate::plan::pattern::{Engine, PatternPlan, Step};

/// The value for `static P: Pattern`, where `Pattern`, `PatternRegex` and `PatternRun` are in scope.
pub(super) fn expression(plan: &PatternPlan) -> TokenStream {
    let (source, dfa) = (&plan.source, Literal::byte_string(&plan.dfa));
    match &plan.engine {
        Engine::None => quote!(Pattern::dfa(#source, #dfa)),
        Engine::Runs(runs) => {
            let runs = runs.iter().map(|run| {
                let (ranges, [min, max]) = (&run.ranges, [run.min, run.max].map(Literal::u32_unsuffixed));
                quote!(PatternRun::new(#ranges, #min, #max))
            });
            quote!(Pattern::runs(#source, &[#(#runs),*]))
        }
        Engine::Linear(expression) => quote!(Pattern::linear(#source, #dfa, {
        static REGEX: PatternRegex = PatternRegex::new(#expression);
        &REGEX
        })),
        Engine::Backtracking(steps) => {
            let steps = steps.iter().map(step);
            quote!(Pattern::backtracking(#source, #dfa, {
                use ::specbake::__private::PatternStep as Step;
                &[#(Step::#steps),*]
            }))
        }
    }
}

fn step(step: &Step) -> TokenStream {
    let number = Literal::u32_unsuffixed;
    let (name, fields) = match *step {
        Step::Run(ref ranges, min, max) => return run(ranges, min, max),
        Step::Other(step) => match step {
            PatternStep::Run(ranges, min, max) => return run(ranges, min, max),
            PatternStep::Start => return quote!(Start),
            PatternStep::End => return quote!(End),
            PatternStep::Done => return quote!(Done),
            PatternStep::Boundary(wanted) => return quote!(Boundary(#wanted)),
            PatternStep::Same(register, ignore_case) => {
                let register = number(register);
                return quote!(Same(#register, #ignore_case));
            }
            PatternStep::Loop { count, min, max, greedy, exit } => {
                let [count, min, max, exit] = [count, min, max, exit].map(number);
                return quote!(Loop { count: #count, min: #min, max: #max, greedy: #greedy, exit: #exit });
            }
            PatternStep::Look { behind, negated, exit } => {
                let exit = number(exit);
                return quote!(Look { behind: #behind, negated: #negated, exit: #exit });
            }
            PatternStep::Fork(to) => (quote!(Fork), number(to)),
            PatternStep::Jump(to) => (quote!(Jump), number(to)),
            PatternStep::Again(to) => (quote!(Again), number(to)),
            PatternStep::Atomic(to) => (quote!(Atomic), number(to)),
            PatternStep::Save(register) => (quote!(Save), number(register)),
            PatternStep::Clear(register) => (quote!(Clear), number(register)),
        },
    };
    quote!(#name(#fields))
}

fn run(ranges: &[(u32, u32)], min: u32, max: u32) -> TokenStream {
    let lows = ranges.iter().map(|range| Literal::u32_unsuffixed(range.0));
    let highs = ranges.iter().map(|range| Literal::u32_unsuffixed(range.1));
    let [min, max] = [min, max].map(Literal::u32_unsuffixed);
    quote!(Run(&[#((#lows, #highs)),*], #min, #max))
}
