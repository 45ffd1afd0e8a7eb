//! Dates and times, as in RFC 3339.

use std::fmt::{self, Display, Formatter};
use std::ops::RangeInclusive;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Datetime {
    /// With its offset from UTC, in minutes.
    Offset(Date, Time, i32),
    Local(Date, Time),
    Date(Date),
    Time(Time),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Date {
    pub year: u16,
    pub month: u16,
    pub day: u16,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Time {
    pub hour: u16,
    pub minute: u16,
    pub second: u16,
    pub nanosecond: u32,
}

impl Datetime {
    /// The token's pattern has already checked where the digits are, but not their values.
    pub fn read(text: &str) -> Result<Self, String> {
        if text[2..].starts_with(':') {
            return Ok(Datetime::Time(time(text)?));
        }
        let Some(rest) = text.get(11..) else { return Ok(Datetime::Date(date(text)?)) };
        Ok(match rest.find(['Z', 'z', '+', '-']) {
            Some(zone) => Datetime::Offset(date(text)?, time(&rest[..zone])?, offset(&rest[zone..])?),
            None => Datetime::Local(date(text)?, time(rest)?),
        })
    }
}

fn date(text: &str) -> Result<Date, String> {
    let year = field("year", &text[..4], 0..=9999)?;
    let month = field("month", &text[5..7], 1..=12)?;
    let days = match month {
        2 if year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) => 29,
        2 => 28,
        4 | 6 | 9 | 11 => 30,
        _ => 31,
    };
    Ok(Date { year, month, day: field("day", &text[8..10], 1..=days)? })
}

/// The 60th second is a leap second. Digits past the nanosecond are cut off.
fn time(text: &str) -> Result<Time, String> {
    let fraction = text.bytes().skip(9).chain([b'0'; 9]).take(9);
    Ok(Time {
        hour: field("hour", &text[..2], 0..=23)?,
        minute: field("minute", &text[3..5], 0..=59)?,
        second: field("second", &text[6..8], 0..=60)?,
        nanosecond: fraction.fold(0, |sum, digit| 10 * sum + u32::from(digit - b'0')),
    })
}

fn offset(text: &str) -> Result<i32, String> {
    let Some((hour, minute)) = text[1..].split_once(':') else { return Ok(0) };
    let minutes = 60 * field("offset's hour", hour, 0..=23)? + field("offset's minute", minute, 0..=59)?;
    Ok(if text.starts_with('-') { -i32::from(minutes) } else { minutes.into() })
}

fn field(name: &str, digits: &str, range: RangeInclusive<u16>) -> Result<u16, String> {
    let value = digits.parse().ok().filter(|value| range.contains(value));
    value.ok_or_else(|| format!("the {name} is {digits}, but must be from {} to {}", range.start(), range.end()))
}

impl Display for Datetime {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match *self {
            Datetime::Offset(date, time, 0) => write!(f, "{date}T{time}Z"),
            Datetime::Offset(date, time, minutes) => {
                let sign = if minutes < 0 { '-' } else { '+' };
                write!(f, "{date}T{time}{sign}{:02}:{:02}", minutes.abs() / 60, minutes.abs() % 60)
            }
            Datetime::Local(date, time) => write!(f, "{date}T{time}"),
            Datetime::Date(date) => date.fmt(f),
            Datetime::Time(time) => time.fmt(f),
        }
    }
}

impl Display for Date {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{:04}-{:02}-{:02}", self.year, self.month, self.day)
    }
}

/// A fraction has 3, 6 or 9 digits.
impl Display for Time {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{:02}:{:02}:{:02}", self.hour, self.minute, self.second)?;
        match self.nanosecond {
            0 => Ok(()),
            fraction => write!(f, ".{}", format!("{fraction:09}").trim_end_matches("000")),
        }
    }
}
