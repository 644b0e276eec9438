//! Reading the parts of a request or response, and gathering what is wrong with them.

use crate::model::Model;
use crate::model::construct::fill_constant;
use crate::pattern::Budget;
use crate::wire::body::{Incoming, Opened, source::RawBody};
use crate::wire::departures::Departures;
use crate::wire::descriptor::{Media, Operation, Parameter};
use crate::wire::fields::parameter::Lookup;
use crate::wire::fields::slot::Slot;
use crate::wire::head::Head;
use crate::wire::limits::{Limits, ReadOptions};
use crate::wire::message::Payload;
use crate::wire::rejection::Rejection;
use crate::wire::status::Status;

/// One message that is being read.
#[derive(Debug)]
pub struct Reader {
    operation: &'static Operation,
    /// The operation's parameters, or the response's headers.
    parameters: &'static [Parameter],
    /// Of a response, only the headers are set.
    pub(crate) head: Head,
    /// How many segments of a request's path come before those of the operation.
    pub(crate) base_segments: usize,
    pub(crate) options: ReadOptions,
    pub(crate) media: &'static Media,
    pub(crate) body: Incoming,
    /// A response's position among the operation's.
    position: usize,
    /// A response's status.
    status: u16,
    /// For the mock: JSON in place of each header, or empty text for none.
    pub(crate) examples: Option<&'static [&'static str]>,
    /// The steps that the patterns of all its parameters and its body may still take.
    budget: Budget,
    /// It is there if the message is read leniently.
    pub(crate) departures: Option<Departures>,
    rejection: Option<Box<Rejection>>,
}

impl Reader {
    #[inline]
    pub fn request(operation: &'static Operation, head: Head, limits: Limits) -> Self {
        let mut reader = Self::new(operation, head, limits);
        if operation.lenient_request {
            reader.be_lenient();
        }
        reader
    }

    #[cold]
    fn be_lenient(&mut self) {
        let departures = Departures::new(self.operation);
        self.head.extensions_mut().insert(departures.clone());
        (self.options.lenient, self.departures) = (true, Some(departures));
    }

    #[inline]
    fn new(operation: &'static Operation, head: Head, limits: Limits) -> Self {
        Self {
            operation,
            parameters: operation.parameters,
            head,
            base_segments: 0,
            options: ReadOptions { limits, response: false, lenient: false, webhook: operation.is_webhook },
            media: &Media::JSON,
            body: Incoming::Absent,
            position: 0,
            status: 0,
            examples: None,
            budget: Budget::FULL,
            departures: None,
            rejection: None,
        }
    }

    /// It is `None` if the operation does not declare `status`.
    pub fn response(
        operation: &'static Operation,
        status: u16,
        headers: http::HeaderMap,
        limits: Limits,
    ) -> Option<Self> {
        let index = operation.response_for(status)?;
        let mut reader = Self::new(operation, Head::default(), limits);
        if operation.lenient_responses {
            reader.be_lenient();
        }
        reader.parameters = operation.responses[index].headers;
        (reader.position, reader.status) = (index, status);
        (reader.head.0.headers, reader.options.response) = (headers, true);
        Some(reader)
    }

    /// The media types that the body may have. There are none if the message has no body.
    pub fn content(&self) -> &'static [Media] {
        match self.options.response {
            true => self.operation.responses[self.position].content,
            false => self.operation.body,
        }
    }

    /// The first half of [`Reader::receive`]: it picks the media type, and reads at most the body's first chunk.
    ///
    /// It is `None` if the body is absent or refused.
    pub(crate) async fn open<B: RawBody>(&mut self, body: B) -> Option<Opened<B>> {
        let required = self.options.response || self.operation.body_required;
        let opened =
            Opened::open(body, self.head.headers(), self.parameters, self.content(), required, &self.options).await;
        let opened = self.keep(opened)??;
        (self.media, self.body) = (opened.media, Incoming::Deferred);
        Some(opened)
    }

    /// Takes the body in, if the message has one. What goes wrong is kept for [`Reader::rejection`].
    pub async fn receive<B: RawBody>(&mut self, body: B) {
        if !self.content().is_empty()
            && let Some(opened) = self.open(body).await
        {
            self.receive_opened(opened).await;
        }
    }

    /// The second half of [`Reader::receive`].
    pub(crate) async fn receive_opened<B: RawBody>(&mut self, opened: Opened<B>) {
        let received = {
            // Parts are put together as they arrive, which matches their names against `patternProperties`.
            let mut receiving = std::pin::pin!(opened.receive(self.head.headers(), &self.options));
            std::future::poll_fn(|context| self.options.during(&mut self.budget, || receiving.as_mut().poll(context)))
                .await
        };
        self.body = self.keep(received).unwrap_or_default();
    }

    /// Gives the value, or records the rejection.
    #[inline]
    pub(crate) fn keep<T>(&mut self, result: Result<T, Rejection>) -> Option<T> {
        result.map_err(|rejection| self.reject(rejection)).ok()
    }

    #[cold]
    pub(crate) fn reject(&mut self, mut rejection: Rejection) {
        if let Some(mut earlier) = self.rejection() {
            // What decides the status comes first, so the cap cannot cut it off.
            if rejection.cause <= earlier.cause {
                std::mem::swap(&mut rejection, &mut earlier);
            }
            rejection.faults.append(&mut earlier.faults);
        }
        rejection.faults.truncate(self.options.limits.violations);
        self.rejection = Some(Box::new(rejection));
    }

    /// Why decoding gave nothing. It is `None` if the only reason is that the body has not been read yet.
    pub fn rejection(&mut self) -> Option<Rejection> {
        self.rejection.take().map(|rejection| *rejection)
    }

    /// It is `None` if the parameter is absent or refused.
    pub fn parameter<T: Model>(&mut self, index: usize) -> Option<T> {
        let mut value = None;
        if self.fill_parameter(index, &mut value) { value } else { None }
    }

    #[inline]
    pub(crate) fn lookup(&self, parameter: &'static Parameter) -> Lookup<'_> {
        let Self { operation, ref head, base_segments, ref options, .. } = *self;
        Lookup { parameter, operation, head, base_segments, options }
    }

    /// As [`Reader::parameter`], for any type. It tells whether `slot` has the value.
    fn fill_parameter(&mut self, index: usize, slot: &mut dyn Slot) -> bool {
        let parameter = &self.parameters[index];
        let found = match self.examples {
            Some(examples) => match examples.get(index) {
                Some(json) if !json.is_empty() => super::payload::fill_example(json, slot).map(|()| true),
                _ => Ok(false),
            },
            None => {
                let mut budget = self.budget;
                let found = self.options.during(&mut budget, || self.lookup(parameter).read(slot));
                self.budget = budget;
                found
            }
        };
        let found = match (found, &self.departures) {
            (Err(rejection), Some(departures)) if !parameter.required => {
                departures.leave_out(parameter, rejection);
                Ok(false)
            }
            (found, _) => found,
        };
        self.collect_departures(Some(parameter));
        let rejection = match (found, parameter.default) {
            (Ok(true), _) => return true,
            (Ok(false), Some(default)) => {
                let is_filled = default.as_scalar().is_some_and(|scalar| slot.fill_scalar(scalar));
                if is_filled || fill_constant(default, slot).is_ok() {
                    return true;
                }
                Rejection::missing()
            }
            (Ok(false), None) if parameter.required => Rejection::missing(),
            (Ok(false), None) => return false,
            (Err(rejection), _) => rejection,
        };
        self.reject(rejection.of(parameter));
        false
    }

    /// It is `None` if the body is absent or refused.
    #[inline]
    pub fn body<T: Payload>(&mut self) -> Option<T> {
        if matches!(self.body, Incoming::Absent | Incoming::Deferred) {
            return None;
        }
        // The body is read last, so nothing needs what it leaves of the budget.
        let (options, mut budget) = (self.options, self.budget);
        let body = options.during(&mut budget, || T::read(self));
        self.collect_departures(None);
        body
    }

    /// Reports the departures of the `parameter`, or of the body, that has just been read.
    #[inline]
    fn collect_departures(&self, parameter: Option<&Parameter>) {
        if let Some(departures) = &self.departures {
            departures.collect(&|found| if let Some(parameter) = parameter { found.of(parameter) } else { found });
        }
    }

    /// Which variant of the body's enum is meant.
    pub fn variant(&self) -> usize {
        self.media.variant
    }

    /// Which of the operation's responses this is.
    pub fn position(&self) -> usize {
        self.position
    }

    pub fn status<const FIRST: u16, const LAST: u16>(&self) -> Option<Status<FIRST, LAST>> {
        Status::new(self.status)
    }

    /// It is `Some` if every part was read and none was refused.
    #[inline]
    pub fn finish(&self) -> Option<()> {
        (self.rejection.is_none() && !matches!(self.body, Incoming::Deferred)).then_some(())
    }

    #[inline]
    pub fn head(&mut self) -> Head {
        std::mem::take(&mut self.head)
    }
}
