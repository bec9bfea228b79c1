//! The cactus plot: how many rows each method answers within a given time.

use std::collections::BTreeMap;
use std::path::Path;

use plotters::prelude::*;

use crate::common::Result;

pub fn draw(path: &Path, curves: BTreeMap<&str, Vec<f64>>) -> Result<()> {
    const FASTEST: f64 = 1e-5;
    let area = SVGBackend::new(path, (760, 420)).into_drawing_area();
    area.fill(&WHITE)?;
    let most = curves.values().map(Vec::len).max().unwrap_or(0);
    let mut chart = ChartBuilder::on(&area)
        .margin(14)
        .x_label_area_size(44)
        .y_label_area_size(70)
        .build_cartesian_2d(0..most + 10, (FASTEST..10.0).log_scale())?;
    let font = ("sans-serif", 16);
    chart
        .configure_mesh()
        // Asking plotters for no light lines at all makes it loop for ever.
        .max_light_lines(1)
        .light_line_style(TRANSPARENT)
        .label_style(font)
        .x_desc("rows of small.tsv and ladder.tsv answered")
        .y_desc("seconds for a row")
        .y_label_formatter(&|seconds| format!("{seconds:.0e}"))
        .draw()?;
    let colours = [RGBColor(120, 120, 120), RGBColor(39, 80, 155), RGBColor(214, 120, 0)];
    for ((name, mut seconds), colour) in curves.into_iter().zip(colours) {
        seconds.sort_by(f64::total_cmp);
        let points = seconds.into_iter().map(|time| time.max(FASTEST)).enumerate();
        let style = colour.stroke_width(2);
        chart
            .draw_series(LineSeries::new(points, style))?
            .label(name)
            .legend(move |(x, y)| PathElement::new([(x, y), (x + 20, y)], style));
    }
    chart
        .configure_series_labels()
        .position(SeriesLabelPosition::UpperLeft)
        .label_font(font)
        .background_style(WHITE)
        .draw()?;
    Ok(area.present()?)
}
