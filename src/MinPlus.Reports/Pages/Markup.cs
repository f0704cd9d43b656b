using System.Net;
using System.Text.RegularExpressions;

namespace MinPlus.Reports.Pages;

/// <summary>Sets a report's text, with its subscripts and superscripts, as HTML, LaTeX or plain text.</summary>
internal static partial class Markup
{
    private static readonly Dictionary<char, (string Latex, string Plain)> Symbols = new()
    {
        ['−'] = (@"$-$", "-"),
        ['–'] = ("--", "-"),
        ['±'] = (@"$\pm$", "+-"),
        ['×'] = (@"$\times$", "x"),
        ['√'] = (@"$\surd$", "sqrt "),
        ['≤'] = (@"$\leq$", "<="),
        ['≥'] = (@"$\geq$", ">="),
        ['∞'] = (@"$\infty$", "inf"),
        ['π'] = (@"$\pi$", "pi"),
        ['σ'] = (@"$\sigma$", " sigma"),
        ['φ'] = (@"$\varphi$", "phi"),
        ['ε'] = (@"$\varepsilon$", "eps"),
        ['λ'] = (@"$\lambda$", "lambda"),
        ['ν'] = (@"$\nu$", "nu"),
        ['α'] = (@"$\alpha$", "alpha"),
        ['ç'] = (@"\c{c}", "c"),
    };

    public static string Html(string text) =>
        Scripts(WebUtility.HtmlEncode(text), (raised, inner) => raised ? $"<sup>{inner}</sup>" : $"<sub>{inner}</sub>");

    /// <summary>ASCII, which every terminal and spreadsheet shows.</summary>
    public static string Plain(string text) => string.Concat(
        Scripts(ScriptBeforeLetter().Replace(PowerOfTen().Replace(text, "e$1"), "} "),
            (raised, inner) => $"{(raised ? '^' : '_')}{Grouped(inner)}")
            .Select(letter => Symbols.TryGetValue(letter, out var symbol) ? symbol.Plain : letter.ToString()))
        .Replace("sqrt (", "sqrt(", StringComparison.Ordinal);

    // The scripts are set aside as private-use characters, so that every other brace can be escaped.
    public static string Latex(string text) => string.Concat(
        Scripts(text, (raised, inner) => $"{(raised ? '\uE001' : '\uE000')}{inner}\uE002").Select(letter => letter switch
        {
            '\uE000' => @"\textsubscript{",
            '\uE001' => @"\textsuperscript{",
            '\uE002' => "}",
            '%' or '&' or '#' or '$' or '_' or '{' or '}' => $@"\{letter}",
            '<' or '>' or '|' => $"${letter}$",
            '\\' or '^' or '~' => $@"\char`\{letter}{{}}",
            _ => Symbols.TryGetValue(letter, out var symbol) ? symbol.Latex : letter.ToString(),
        })).Replace("$$", "${}$", StringComparison.Ordinal);

    private static string Grouped(string script) => script.All(char.IsLetterOrDigit) ? script : $"({script})";

    // Innermost first, since scripts may nest.
    private static string Scripts(string text, Func<bool, string, string> set) => Script().IsMatch(text)
        ? Scripts(Script().Replace(text, match => set(match.Value[0] == '^', match.Groups[1].Value)), set)
        : text;

    [GeneratedRegex(@"[_^]\{([^{}]*)\}")]
    private static partial Regex Script();

    [GeneratedRegex(@"×10\^\{(−?\d+)\}")]
    private static partial Regex PowerOfTen();

    [GeneratedRegex(@"\}(?=\p{L})")]
    private static partial Regex ScriptBeforeLetter();
}
