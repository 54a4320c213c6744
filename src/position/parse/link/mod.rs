//! Links to maps. A pin outranks the middle of the view, which is named as no more than that.

mod geo_uri;
mod places;
mod sites;
mod value;

use sites::{SHORTENED, SITES, Site};

use super::names::Named;
use super::reading::Reading;
use super::unreadable::{Unreadable, quoted};
use super::{brackets, typography};
use crate::text::t;

const SCHEMES: [&str; 3] = ["https://", "http://", "geo:"];

/// Where a link starts, if there is one. Browsers show links without their scheme.
pub fn find(typed: &str) -> Option<usize> {
    let lower = typed.to_ascii_lowercase();
    let is_host = |(host, _): (&str, &str)| {
        let is_name =
            |label: &str| label.len() > 1 && label.bytes().all(|b| b.is_ascii_lowercase());
        host.contains('.') && host.split('.').all(is_name)
    };
    let schemeless = lower.split_once('/').is_some_and(is_host).then_some(0);
    schemeless.or_else(|| SCHEMES.iter().filter_map(|scheme| lower.find(scheme)).min())
}

pub fn read(typed: &str, start: usize) -> Result<Vec<Reading>, Unreadable> {
    let (before, link) = typed.split_at(start);
    let after_scheme = |scheme: &str| {
        link.split_at_checked(scheme.len())
            .filter(|it| it.0.eq_ignore_ascii_case(scheme))
            .map(|it| it.1)
    };
    let address = SCHEMES.into_iter().find_map(after_scheme).unwrap_or(link);
    if SHORTENED.split(' ').any(|it| address.trim_start_matches("www.").starts_with(it)) {
        return Err(Unreadable::ShortenedLink);
    }
    let address = unwrapped(before, address)?;
    if after_scheme("geo:").is_some() { geo_uri::read(address) } else { web(address) }
}

/// The link without its closing bracket or full stop. Only a caption may come before it.
fn unwrapped<'a>(before: &str, link: &'a str) -> Result<&'a str, Unreadable> {
    let (named, before) = Named::take(&typography::plain(before))?;
    named.require_degrees()?;
    if let Some(word) = before.split(|c: char| !c.is_alphanumeric()).find(|it| !it.is_empty()) {
        return Err(Unreadable::not_understood(word));
    }
    let mut link = link.strip_suffix('.').unwrap_or(link);
    for closing in before.chars().filter_map(brackets::closing) {
        let closes = |c: char| typography::plain(&c.to_string()).starts_with(closing);
        link = link.strip_suffix(closes).ok_or(Unreadable::Unpaired)?;
    }
    Ok(link)
}

fn web(address: &str) -> Result<Vec<Reading>, Unreadable> {
    let joined = address.replace(", ", ",");
    if let Some(stray) = joined.split_whitespace().nth(1) {
        return Err(Unreadable::not_understood(stray));
    }
    let (host, rest) = joined.split_at(joined.find(['/', '?', '#']).unwrap_or(joined.len()));
    // What comes before an @ is a login, which is not to be shown (safety rule 12).
    let host = host.rsplit('@').next().unwrap_or(host).to_ascii_lowercase();
    let is_its = |site: &&Site| host.split('.').any(|label| site.labels.contains(&label));
    let site = SITES.iter().find(is_its).ok_or_else(|| Unreadable::UnknownSite(quoted(&host)))?;
    let parts = value::parts(rest);
    for (sources, is_pin) in [(site.pins, true), (site.views, false)] {
        for source in sources {
            let places = places::places(*source, &parts)?;
            let reading = |at| {
                if is_pin {
                    Reading::new(at, t(site.name))
                } else {
                    Reading::of_view(at, t(site.name))
                }
            };
            if !places.is_empty() {
                return Ok(places.into_iter().map(reading).collect());
            }
        }
    }
    Err(Unreadable::LinkWithoutPlace)
}
