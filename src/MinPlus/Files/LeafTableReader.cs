using MinPlus.Numerics;

namespace MinPlus.Files;

/// <summary>Reads a leaf table.</summary>
internal static class LeafTableReader
{
    /// <summary>The table's leaves. They stand for the levels in its header if it was computed at the same p.</summary>
    public static Leaves Read(string path, double p)
    {
        List<ulong> values = [];
        List<double> weights = [];
        Dictionary<string, string> header = [];
        foreach (string line in File.Exists(path) ? File.ReadLines(path) : throw new InputException($"{NumberText.Quote(path)} does not exist."))
        {
            if (line.StartsWith('#'))
            {
                header = HeaderLine.Parse(line);
            }
            else if (line.Split(',') is [var first, var second] && NumberText.TryParseWhole(first, out ulong value) && NumberText.TryParse(second, out double weight))
            {
                values.Add(value);
                weights.Add(weight);
            }
            else if (line != "value,prob")
            {
                throw new InputException($"{path}: {NumberText.Quote(line)} is not of the form value,prob.");
            }
        }

        double? Number(string key) => NumberText.TryParse(header.GetValueOrDefault(key), out double number) ? number : null;
        return Leaves.FromWeights([.. values], [.. weights]).Named("table", Math.Abs(Number("p") - p ?? 1) < 1e-9 ? (long?)Number("k") : null, Number("q"));
    }
}
