using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MinPlus.Reports.Figures;

/// <summary>Translates a panel into OxyPlot's model.</summary>
internal static class PanelModel
{
    public static PlotModel Of(Panel panel)
    {
        var model = new PlotModel
        {
            Title = Typesetter.Encode(panel.Title),
            TitleFontSize = 9,
            TitlePadding = 2,
            TitleClippingLength = 1,
            DefaultFontSize = 8,
            Padding = new OxyThickness(4, 6, 10, 4),
            PlotAreaBorderThickness = new OxyThickness(panel.X.IsHidden && panel.Y.IsHidden ? 0 : 1),
        };
        Point[] ends = [.. panel.Strokes().SelectMany(stroke => new[] { stroke.From, stroke.To })];
        OxyPlot.Axes.Axis x = AxisModel.Of(panel.X, AxisPosition.Bottom, ends.Select(point => point.X));
        OxyPlot.Axes.Axis y =
            AxisModel.Of(panel.Y, AxisPosition.Left, ends.Where(point => !(point.X < x.Minimum || point.X > x.Maximum)).Select(point => point.Y));
        model.Axes.Add(x);
        model.Axes.Add(y);
        foreach (Mark mark in panel.Marks)
        {
            Add(model, panel, mark);
        }

        return model;
    }

    /// <summary>Draws a model. OxyPlot would paint its own failure into the figure, so that is thrown instead.</summary>
    public static void Render(PlotModel model, IRenderContext context, OxyRect bounds)
    {
        ((IPlotModel)model).Update(updateData: true);
        ((IPlotModel)model).Render(context, bounds);
        if (model.GetLastPlotException() is { } error)
        {
            throw new ComputationException($"The figure could not be drawn: {error.Message}", error);
        }
    }

    private static void Add(PlotModel model, Panel panel, Mark mark)
    {
        OxyColor colour = OxyColor.FromUInt32(0xFF000000 | mark.Ink.Rgb);
        string? title = Typesetter.Encode(mark.Label);
        DataPoint[] Data(IEnumerable<Point> points) =>
            [.. points.Select(point => panel.Shows(point) ? new DataPoint(point.X, point.Y) : DataPoint.Undefined)];
        void Line(IEnumerable<Point> points, Dash dash, double width, string? label) => model.Series.Add(new LineSeries
        {
            ItemsSource = Data(points),
            Title = label,
            Color = colour,
            StrokeThickness = width / SkiaContext.Hairline,
            Dashes = dash switch { Dash.Dashed => [4, 2.5], Dash.Dotted => [1, 1.8], Dash.DashDotted => [5, 2, 1, 2], _ => null },
            MinimumSegmentLength = 0.2,
        });
        switch (mark)
        {
            case Curve curve:
                Line(curve.Points, curve.Dash, curve.Width, title);
                break;
            case ReferenceLine line:
                OxyPlot.Axes.Axis along = model.Axes[line.IsVertical ? 1 : 0];
                double[] ends = [along.Minimum, along.Maximum];
                Line(ends.Select(end => line.IsVertical ? new Point(line.At, end) : new Point(end, line.At)), line.Dash, 0.8, title);
                break;
            case Markers markers:
                Point[] shown = [.. markers.Points.Where(panel.Shows)];
                Point gap = new(double.NaN, double.NaN);
                IEnumerable<(Point Low, Point High)> bars = shown.Where(point => point.Error > 0).Select(panel.ErrorBar);
                Line(bars.SelectMany(bar => new[] { bar.Low, bar.High, gap }), Dash.Solid, 0.6, null);
                model.Series.Add(new ScatterSeries
                {
                    ItemsSource = Array.ConvertAll(shown, point => new ScatterPoint(point.X, point.Y)),
                    Title = title,
                    MarkerType = Enum.Parse<MarkerType>(mark.Ink.Symbol.ToString()),
                    MarkerSize = markers.Radius * (mark.Ink.Symbol == Symbol.Square ? 0.88 : 1),
                    MarkerFill = markers.IsOpen ? OxyColors.White : colour,
                    MarkerStroke = colour,
                    MarkerStrokeThickness = markers.IsOpen || mark.Ink.Symbol >= Symbol.Cross ? 1.3 : 0,
                });
                break;
            case Area area:
                DataPoint[] corners = Data(area.Corners.Where(panel.Shows));
                var polygon =
                    new AreaSeries { Title = title, Fill = OxyColor.FromAColor((byte)(255 * area.Opacity), colour), Color = OxyColors.Transparent };
                polygon.Points.AddRange(corners);
                polygon.Points2.AddRange(corners.Take(1));
                model.Series.Add(polygon);
                break;
            case Note note:
                model.Annotations.Add(new TextAnnotation
                {
                    Text = Typesetter.Encode(note.Text),
                    TextPosition = new DataPoint(note.X, note.Y),
                    TextColor = colour,
                    FontSize = note.Size,
                    StrokeThickness = 0,
                    Padding = new OxyThickness(0),
                    TextVerticalAlignment = VerticalAlignment.Middle,
                    TextHorizontalAlignment = note.Anchor switch
                    {
                        Anchor.Start => HorizontalAlignment.Left,
                        Anchor.End => HorizontalAlignment.Right,
                        _ => HorizontalAlignment.Center,
                    },
                });
                break;
        }
    }
}
