//! XML as a stream of tags and text, with lines and limits. Entities that a file defines are never expanded.

use crate::error::{Error, Result, excerpt};
use crate::limits;
use quick_xml::events::{BytesStart, Event};

pub(crate) enum Node<'a> {
    Open(&'a Tag<'a>),
    Text(&'a str),
    Close(&'a [u8]),
}

pub(crate) struct Tag<'a> {
    start: &'a BytesStart<'a>,
    decoder: quick_xml::Decoder,
    line: usize,
}

fn damaged(line: usize, error: &dyn std::fmt::Display) -> Error {
    Error::at(line, format!("the XML is damaged or cut off: {}", excerpt(&error.to_string())))
}

impl Tag<'_> {
    /// Names are compared without their prefixes, and in any case.
    pub fn is(&self, name: &str) -> bool {
        self.start.local_name().as_ref().eq_ignore_ascii_case(name.as_bytes())
    }

    pub fn attribute(&self, name: &str) -> Result<Option<String>> {
        for attribute in self.start.attributes().with_checks(false) {
            let attribute = attribute.map_err(|error| damaged(self.line, &error))?;
            if attribute.key.local_name().as_ref().eq_ignore_ascii_case(name.as_bytes()) {
                let value = attribute.decode_and_unescape_value(self.decoder);
                return Ok(Some(value.map_err(|error| damaged(self.line, &error))?.trim().into()));
            }
        }
        Ok(None)
    }
}

/// Calls `visit` with each node and its line, until it returns false.
pub(crate) fn walk(text: &str, mut visit: impl FnMut(usize, Node) -> Result<bool>) -> Result<()> {
    let mut reader = quick_xml::Reader::from_str(text);
    let (mut line, mut counted, mut depth) = (1, 0, 0_usize);
    loop {
        let event = reader.read_event();
        let position = (reader.buffer_position() as usize).clamp(counted, text.len());
        line += text.as_bytes()[counted..position].iter().filter(|&&byte| byte == b'\n').count();
        counted = position;
        let mut open = |start| visit(line, Node::Open(&Tag { start, decoder: reader.decoder(), line }));
        let more = match &event.map_err(|error| damaged(line, &error))? {
            Event::Start(_) if depth == limits::NESTING => {
                return Err(Error::at(line, format!("the XML nests deeper than the limit of {}", limits::NESTING)));
            }
            Event::Start(start) => {
                depth += 1;
                open(start)?
            }
            Event::Empty(start) => open(start)? && visit(line, Node::Close(start.local_name().as_ref()))?,
            Event::End(end) => {
                depth = depth.saturating_sub(1);
                visit(line, Node::Close(end.local_name().as_ref()))?
            }
            Event::Text(own) => visit(line, Node::Text(&String::from_utf8_lossy(own)))?,
            Event::CData(own) => visit(line, Node::Text(&String::from_utf8_lossy(own)))?,
            Event::GeneralRef(name) => {
                let numbered = name.resolve_char_ref().ok().flatten().map(String::from);
                let named = quick_xml::escape::resolve_xml_entity(&String::from_utf8_lossy(name));
                visit(line, Node::Text(numbered.as_deref().or(named).unwrap_or("\u{fffd}")))?
            }
            Event::Eof if depth > 0 => return Err(damaged(line, &"it ends inside an element")),
            Event::Eof => false,
            _ => true,
        };
        if !more {
            return Ok(());
        }
    }
}

/// The index of the outermost element among these names.
pub(crate) fn root(text: &str, names: &[&str]) -> Result<Option<usize>> {
    let mut found = None;
    walk(text, |_, node| {
        let Node::Open(tag) = node else { return Ok(true) };
        found = names.iter().position(|name| tag.is(name));
        Ok(false)
    })?;
    Ok(found)
}
