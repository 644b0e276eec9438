//! async-graphql's traits, for generated types and for the runtime's own.

use super::descriptor::{Input, Leaf, Output, Ty};
use crate::model::public::{Base64, Checked, File, Never, Rule, rules};

/// What `InputType` and `OutputType` share.
#[doc(hidden)]
#[macro_export]
macro_rules! __graphql_names {
    ($ty:expr) => {
        #[inline]
        fn type_name() -> ::std::borrow::Cow<'static, str> {
            $ty.name()
        }

        #[inline]
        fn qualified_type_name() -> ::std::string::String {
            $ty.qualified_name()
        }

        #[inline]
        fn create_type_info(
            registry: &mut $crate::__private::graphql::async_graphql::registry::Registry,
        ) -> ::std::string::String {
            $crate::__private::graphql::register($ty, registry)
        }
    };
}

/// `OutputType` for a `model`, for an `object`, which is a container too, or for the marker of a `rule`.
#[doc(hidden)]
#[macro_export]
macro_rules! __graphql_output {
    (rule $model:ty, $ty:expr) => {
        impl $crate::__private::graphql::Output for $model {
            const TY: &'static $crate::__private::graphql::Ty = &$ty;
        }
    };
    (model $model:ty, $ty:expr) => {
        $crate::__graphql_output!(rule $model, $ty);

        impl $crate::__private::graphql::async_graphql::OutputType for $model {
            $crate::__graphql_output!(@items <Self as $crate::__private::graphql::Output>::TY);
        }
    };
    (object $model:ty, $ty:expr) => {
        $crate::__graphql_output!(model $model, $ty);

        impl $crate::__private::graphql::async_graphql::ObjectType for $model {}

        impl $crate::__private::graphql::async_graphql::ContainerType for $model {
            #[inline]
            #[allow(refining_impl_trait)]
            fn resolve_field(
                &self,
                context: &$crate::__private::graphql::async_graphql::Context<'_>,
            ) -> ::core::future::Ready<
                $crate::__private::graphql::async_graphql::ServerResult<
                    ::core::option::Option<$crate::__private::graphql::async_graphql::Value>,
                >,
            > {
                let ty = <Self as $crate::__private::graphql::Output>::TY;
                ::core::future::ready($crate::__private::graphql::resolve_field(self, ty, context))
            }
        }
    };
    (@items $ty:expr) => {
        $crate::__graphql_names!($ty);

        #[inline]
        #[allow(refining_impl_trait)]
        fn resolve(
            &self,
            context: &$crate::__private::graphql::async_graphql::ContextSelectionSet<'_>,
            _: &$crate::__private::graphql::async_graphql::Positioned<
                $crate::__private::graphql::async_graphql::parser::types::Field,
            >,
        ) -> ::core::future::Ready<
            $crate::__private::graphql::async_graphql::ServerResult<$crate::__private::graphql::async_graphql::Value>,
        > {
            ::core::future::ready($crate::__private::graphql::resolve(self, $ty, context))
        }
    };
}

/// `InputType` for a `model`, or for the marker of a `rule`.
#[doc(hidden)]
#[macro_export]
macro_rules! __graphql_input {
    (rule $model:ty, $ty:expr) => {
        impl $crate::__private::graphql::Input for $model {
            const TY: &'static $crate::__private::graphql::Ty = &$ty;
        }
    };
    (model $model:ty, $ty:expr) => {
        $crate::__graphql_input!(rule $model, $ty);

        impl $crate::__private::graphql::async_graphql::InputType for $model {
            $crate::__graphql_input!(@items <Self as $crate::__private::graphql::Input>::TY);
        }
    };
    (@items $ty:expr) => {
        type RawValueType = Self;

        $crate::__graphql_names!($ty);

        #[inline]
        fn parse(
            value: ::core::option::Option<$crate::__private::graphql::async_graphql::Value>,
        ) -> $crate::__private::graphql::async_graphql::InputValueResult<Self> {
            $crate::__private::graphql::parse(value, $ty)
        }

        #[inline]
        fn to_value(&self) -> $crate::__private::graphql::async_graphql::Value {
            $crate::__private::graphql::to_value(self, $ty)
        }

        #[inline]
        fn as_raw_value(&self) -> ::core::option::Option<&Self> {
            ::core::option::Option::Some(self)
        }
    };
}

impl<R: Rule<Plain: Send + Sync> + Output> async_graphql::OutputType for Checked<R> {
    __graphql_output!(@items R::TY);
}

impl<R: Rule<Plain: Send + Sync> + Input> async_graphql::InputType for Checked<R> {
    __graphql_input!(@items R::TY);
}

macro_rules! both {
    ($kind:ident $($model:ty),+ => $ty:expr) => {$(
        __graphql_output!($kind $model, $ty);
        __graphql_input!($kind $model, $ty);
    )+};
}

macro_rules! strings {
    ($($(#[$doc:meta])* $format:ident),*) => {
        both!(rule $(rules::$format),* => Ty::Leaf(Leaf::String));
    };
}

crate::format::with_text_formats!(strings);
strings!(Password);
both!(model Base64, File => Ty::Leaf(Leaf::String));
both!(model Never => Ty::Leaf(Leaf::Json));
