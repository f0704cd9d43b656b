namespace MinPlus.Files;

/// <summary>Writes a computed law. One that is held value by value becomes a leaf table.</summary>
internal static class LawFile
{
    public static void Write(string path, TreeProcess process, ComputedLaw law, int? bufferBits, TimeSpan wall) =>
        AtomicFile.WriteText(path, writer => LeafTableWriter.Write(writer, process, law.Depth, law.Main, bufferBits, wall));
}
