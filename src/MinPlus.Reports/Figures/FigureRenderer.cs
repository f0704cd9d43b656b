using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using OxyPlot;
using SkiaSharp;

namespace MinPlus.Reports.Figures;

/// <summary>Turns a figure into the bytes of a file. All formats come from the same drawing, so they match.</summary>
internal static partial class FigureRenderer
{
    private const float PixelsPerPoint = 300f / 72;

    public static byte[] Render(Figure figure, FigureFormat format) => format switch
    {
        FigureFormat.Png => Png(figure),
        FigureFormat.Pdf => Pdf(figure),
        _ => Encoding.UTF8.GetBytes(Svg(figure)),
    };

    public static string Svg(Figure figure)
    {
        SKSize size = Size(figure);
        using var stream = new MemoryStream();
        using (SKCanvas canvas = SKSvgCanvas.Create(SKRect.Create(size), stream))
        {
            Draw(figure, canvas);
        }

        string svg = Encoding.UTF8.GetString(stream.ToArray());
        string body = LongDecimals().Replace(svg[(svg.IndexOf('>', svg.IndexOf("<svg", StringComparison.Ordinal)) + 1)..], "");

        // Skia numbers its clips by a counter of the process. Names from the content are repeatable, and still differ between figures.
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(ClipName().Replace(body, ""))))[..8];
        Dictionary<string, int> clips = [];
        body = ClipName()
            .Replace(body, name => Invariant($"clip-{hash}-{(clips.TryAdd(name.Value, clips.Count) ? clips.Count - 1 : clips[name.Value])}"));
        string frame = Invariant($"width=\"{size.Width}pt\" height=\"{size.Height}pt\" viewBox=\"0 0 {size.Width} {size.Height}\"");
        return $"<svg xmlns=\"http://www.w3.org/2000/svg\" {frame}>{body}";
    }

    private static byte[] Pdf(Figure figure)
    {
        SKSize size = Size(figure);
        using var stream = new MemoryStream();
        using (SKDocument document = SKDocument.CreatePdf(stream))
        {
            Draw(figure, document.BeginPage(size.Width, size.Height));
            document.Close();
        }

        return stream.ToArray();
    }

    private static byte[] Png(Figure figure)
    {
        SKSize size = Size(figure);
        using var bitmap = new SKBitmap((int)(size.Width * PixelsPerPoint), (int)(size.Height * PixelsPerPoint), isOpaque: true);
        using var canvas = new SKCanvas(bitmap);
        canvas.Scale(PixelsPerPoint);
        Draw(figure, canvas);
        using SKData png = bitmap.Encode(SKEncodedImageFormat.Png, quality: 100);
        return png.ToArray();
    }

    private static SKSize Size(Figure figure) => new(
        (float)Math.Ceiling(figure.Columns * figure.PanelWidth),
        (float)Math.Ceiling(Math.Ceiling((double)figure.Panels.Count / figure.Columns) * figure.PanelHeight) + TitleHeight(figure));

    private static int TitleHeight(Figure figure) => string.IsNullOrEmpty(figure.Title) ? 0 : 14;

    private static void Draw(Figure figure, SKCanvas canvas)
    {
        canvas.DrawColor(SKColors.White);
        using var context = new SkiaContext(canvas);
        double width = Size(figure).Width;
        context.DrawText(
            new ScreenPoint(width / 2, 4), Typesetter.Encode(figure.Title) ?? "", OxyColors.Black, null, 9, 0, 0,
            HorizontalAlignment.Center, VerticalAlignment.Top, new OxySize(width - 8, TitleHeight(figure)));
        foreach ((int i, Panel panel) in figure.Panels.Index())
        {
            (int row, int column) = Math.DivRem(i, figure.Columns);
            var bounds =
                new OxyRect(column * figure.PanelWidth, TitleHeight(figure) + (row * figure.PanelHeight), figure.PanelWidth, figure.PanelHeight);
            PlotModel model = PanelModel.Of(panel);
            LegendLayout.Place(model, panel, bounds);
            PanelModel.Render(model, context, bounds);
        }
    }

    [GeneratedRegex(@"(?<=\.\d\d)\d+(?![\de])")]
    private static partial Regex LongDecimals();

    [GeneratedRegex("cl_[0-9a-f]+")]
    private static partial Regex ClipName();
}
