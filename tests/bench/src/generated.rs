//! The services that specbake generates.

pub mod orders {
    specbake::include_spec!("orders");
}

pub mod few {
    specbake::include_spec!("few");
}

pub mod many {
    specbake::include_spec!("many");
}

#[derive(Clone)]
pub struct App;

impl orders::DefaultApi for App {
    async fn put_order(
        &self,
        input: orders::ops::put_order::Input,
    ) -> specbake::Result<orders::ops::put_order::Output> {
        std::hint::black_box((input.path.order_id, input.query.notify, input.query.priority));
        Ok(orders::ops::put_order::Output::Ok(input.body))
    }
}

macro_rules! handlers {
    ($spec:ident: $($name:ident)*) => {
        impl $spec::DefaultApi for App {$(
            async fn $name(&self, _: $spec::ops::$name::Input) -> specbake::Result<$spec::ops::$name::Output> {
                Ok($spec::ops::$name::Output::NoContent)
            }
        )*}
    };
}

include!(concat!(env!("OUT_DIR"), "/few.rs"));
include!(concat!(env!("OUT_DIR"), "/many.rs"));
