//! The types of symbols, and how each production builds its value.

use crate::ids::{ActionId, IdVec, Place, id};
use crate::notation::{Attributes, Binding, Code, WrittenType};
use std::collections::BTreeSet;
use std::ops::Range;
use std::sync::Arc;

id!(DerivedId);

#[derive(Clone, Debug, Default)]
pub struct Values {
    pub actions: IdVec<ActionId, Action>,
    pub derived: IdVec<DerivedId, Derived>,
    /// Whether the input is `[u8]`, not `str`.
    pub is_bytes: bool,
    /// Whether lists and boxes are references into an arena.
    pub has_arena: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Type {
    /// No value; `()` where one is needed all the same.
    None,
    /// A slice of the input.
    Text,
    Span,
    Error,
    /// The user's type, and what each of a rule's parameters stands for in it.
    Written(Written, Vec<(String, Type)>),
    Derived(DerivedId, Vec<Type>),
    /// In the fields of a derived type: its rule's parameter.
    Parameter(usize),
    Option(Box<Type>),
    List(Box<Type>),
    Tuple(Vec<Type>),
    /// A derived type, or a list of one, on the heap.
    Boxed(Box<Type>),
    /// Any other type on the heap.
    Box(Box<Type>),
    /// Left to rustc: the type of a group with actions. The number tells groups apart.
    Inferred(usize),
}

/// A type that the user wrote. It compares by its text.
#[derive(Clone, Debug)]
pub struct Written(pub Arc<WrittenType>);

impl PartialEq for Written {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Written {}

impl PartialOrd for Written {
    fn partial_cmp(&self, other: &Self) -> Option<std::cmp::Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Written {
    fn cmp(&self, other: &Self) -> std::cmp::Ordering {
        (&self.0.code.text, self.0.origin).cmp(&(&other.0.code.text, other.0.origin))
    }
}

impl Type {
    /// The types directly inside it.
    pub fn parts(&self) -> Vec<&Type> {
        match self {
            Type::Written(_, parameters) => parameters.iter().map(|(_, ty)| ty).collect::<Vec<_>>(),
            Type::Derived(_, parts) | Type::Tuple(parts) => parts.iter().collect::<Vec<_>>(),
            Type::Option(inner) | Type::List(inner) | Type::Boxed(inner) | Type::Box(inner) => vec![inner],
            _ => Vec::new(),
        }
    }

    /// The same type, with each of its parts replaced.
    pub fn map(&self, replace: &mut dyn FnMut(&Type) -> Type) -> Type {
        match self {
            Type::Written(written, parameters) => Type::Written(
                written.clone(),
                parameters.iter().map(|(name, ty)| (name.clone(), replace(ty))).collect(),
            ),
            Type::Derived(id, arguments) => Type::Derived(*id, arguments.iter().map(replace).collect()),
            Type::Tuple(parts) => Type::Tuple(parts.iter().map(replace).collect()),
            Type::Option(inner) => Type::Option(Box::new(replace(inner))),
            Type::List(inner) => Type::List(Box::new(replace(inner))),
            Type::Boxed(inner) => Type::Boxed(Box::new(replace(inner))),
            Type::Box(inner) => Type::Box(Box::new(replace(inner))),
            _ => self.clone(),
        }
    }

    /// With these types in place of a rule's parameters.
    pub fn instantiate(&self, arguments: &[Type]) -> Type {
        match self {
            Type::Parameter(index) => arguments[*index].clone(),
            _ => self.map(&mut |part| part.instantiate(arguments)),
        }
    }

    /// Whether `test` holds for it or for any type inside it.
    pub fn any(&self, test: &impl Fn(&Type) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.any(test))
    }

    /// Whether any part of it is left to rustc.
    pub fn is_inferred(&self) -> bool {
        self.any(&|ty| matches!(ty, Type::Inferred(_)))
    }
}

/// An expression over a production's symbols, which it names by position.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Build {
    /// `()`.
    Nothing,
    Symbol(usize),
    Text(Range<usize>),
    Span(Range<usize>),
    None,
    Some(Box<Build>),
    Tuple(Vec<Build>),
    EmptyList,
    /// The list that is the first symbol, or else a new one, with one more item.
    Append {
        to_first: bool,
        item: Box<Build>,
    },
    /// Only ever a production's whole expression. There is an argument for each parameter, with its symbols.
    Action(ActionId, Vec<(Build, Range<usize>)>),
    Construct {
        ty: DerivedId,
        variant: usize,
        fields: Vec<Build>,
    },
}

impl Build {
    /// The expressions directly inside it.
    pub fn parts(&self) -> Vec<&Build> {
        match self {
            Build::Some(inner) | Build::Append { item: inner, .. } => vec![inner],
            Build::Tuple(parts) | Build::Construct { fields: parts, .. } => parts.iter().collect::<Vec<_>>(),
            Build::Action(_, arguments) => arguments.iter().map(|(argument, _)| argument).collect::<Vec<_>>(),
            _ => Vec::new(),
        }
    }

    /// Whether `test` holds for it or for any expression inside it.
    pub fn any(&self, test: &impl Fn(&Build) -> bool) -> bool {
        test(self) || self.parts().into_iter().any(|part| part.any(test))
    }

    /// Whether rustc could not infer its type from it: an optional that was multiplied out leaves a bare `None`.
    pub fn hides(&self, ty: &Type) -> bool {
        ty.is_inferred() && self.any(&|part| matches!(part, Build::None | Build::EmptyList))
    }

    /// Whether it needs the value of the symbol at `position`.
    pub fn uses(&self, position: usize) -> bool {
        self.any(&|part| match part {
            Build::Append { to_first, .. } => *to_first && position == 0,
            other => *other == Build::Symbol(position),
        })
    }

    /// The same expression, with `symbol` for each symbol and `boundary` applied to each end of a range.
    pub(super) fn map(&self, symbol: &impl Fn(usize) -> Build, boundary: &impl Fn(usize) -> usize) -> Build {
        let moved = |range: &Range<usize>| boundary(range.start)..boundary(range.end);
        let one = |part: &Build| part.map(symbol, boundary);
        match self {
            Build::Symbol(position) => symbol(*position),
            Build::Text(range) => Build::Text(moved(range)),
            Build::Span(range) => Build::Span(moved(range)),
            Build::Some(inner) => Build::Some(Box::new(one(inner))),
            Build::Tuple(parts) => Build::Tuple(parts.iter().map(one).collect::<Vec<_>>()),
            Build::Append { to_first, item } => Build::Append { to_first: *to_first, item: Box::new(one(item)) },
            Build::Action(action, arguments) => Build::Action(
                *action,
                arguments.iter().map(|(value, range)| (one(value), moved(range))).collect::<Vec<_>>(),
            ),
            Build::Construct { ty, variant, fields } => {
                Build::Construct { ty: *ty, variant: *variant, fields: fields.iter().map(one).collect::<Vec<_>>() }
            }
            Build::Nothing | Build::None | Build::EmptyList => self.clone(),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Action {
    pub code: Code,
    pub parameters: Vec<(Binding, Type)>,
    pub result: Type,
    /// What the rule's parameters stand for, so that the code can name them as types.
    pub type_parameters: Vec<(String, Type)>,
    /// In a rule with parameters, the name of the instance.
    pub instance: Option<String>,
    /// The effect of its alternative.
    pub effect: Option<Code>,
}

/// The type of a rule that has none written.
#[derive(Clone, Debug)]
pub struct Derived {
    pub name: String,
    pub place: Place,
    pub docs: Vec<String>,
    /// `None` for the usual `Debug`, `Clone` and `PartialEq`.
    pub derives: Option<Vec<Code>>,
    /// What is inside the brackets of its other attributes.
    pub attributes: Vec<Code>,
    pub has_spans: bool,
    /// The names of its rule's parameters.
    pub parameters: Vec<String>,
    pub is_struct: bool,
    pub variants: Vec<Variant>,
    /// The names and lifetimes in its fields' types, however deep; `'input` if it borrows, `Error` if it has `error`.
    pub words: BTreeSet<String>,
}

#[derive(Clone, Debug)]
pub struct Variant {
    pub name: String,
    /// What follows `=>`, or else the alternative.
    pub name_place: Place,
    /// The alternative, as written.
    pub source: String,
    pub attributes: Attributes,
    pub fields: Vec<Field>,
    pub place: Place,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: Option<Binding>,
    pub attributes: Attributes,
    pub ty: Type,
}

impl Variant {
    /// The index of the field that `#[spans]` gives it.
    pub fn span_field(&self) -> usize {
        let named = self.fields.iter().position(|field| field.name.as_ref().is_some_and(|it| it.name.text == "span"));
        named.unwrap_or(self.fields.len() - 1)
    }
}

impl Derived {
    /// The fields of all its variants.
    pub fn fields(&self) -> impl Iterator<Item = &Field> {
        self.variants.iter().flat_map(|variant| &variant.fields)
    }

    /// Rust rejects a type parameter that no field has.
    pub fn uses_parameter(&self, index: usize) -> bool {
        self.fields().any(|field| field.ty.any(&|ty| *ty == Type::Parameter(index)))
    }
}
