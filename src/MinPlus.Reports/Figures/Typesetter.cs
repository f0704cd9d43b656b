using System.Text;
using SkiaSharp;

namespace MinPlus.Reports.Figures;

/// <summary>Sets one line of text as outlines, with subscripts and superscripts, which may nest.</summary>
internal static class Typesetter
{
    private const char Lower = '\uE000';
    private const char Raise = '\uE001';
    private const char Unseen = '\u200B';

    /// <summary>Recodes <c>_{</c> and <c>^{</c>, which OxyPlot would otherwise set itself, off the baseline and without nesting.</summary>
    public static string? Encode(string? label) =>
        label?.Replace("_{", $"{Lower}", StringComparison.Ordinal).Replace("^{", $"{Raise}", StringComparison.Ordinal);

    /// <summary>The outlines of encoded text, from the origin along the baseline, and their width.</summary>
    public static (SKPath Path, float Width) Outline(SKFont font, string text)
    {
        var line = new SKPath();
        Stack<(float Scale, float Baseline)> outer = [];
        (float scale, float baseline, float x, int previous) = (1, 0, 0, 0);
        foreach (Rune rune in text.EnumerateRunes())
        {
            if (rune.Value is Lower or Raise)
            {
                outer.Push((scale, baseline));
                (scale, baseline) = (0.72f * scale, baseline + (font.Size * scale * (rune.Value == Lower ? 0.18f : -0.38f)));
            }
            else if (rune.Value == '}' && outer.Count > 0 && previous != Unseen)
            {
                (scale, baseline) = outer.Pop();
            }
            else if (rune.Value != Unseen)
            {
                ushort[] glyph = [font.GetGlyph(Rune.IsControl(rune) ? ' ' : rune.Value)];
                using SKPath? outline = font.GetGlyphPath(glyph[0]);
                if (outline is not null)
                {
                    line.AddPath(outline, SKMatrix.CreateScaleTranslation(scale, scale, x, baseline));
                }

                x += scale * font.MeasureText(glyph);
            }

            previous = rune.Value;
        }

        return (line, x);
    }
}
