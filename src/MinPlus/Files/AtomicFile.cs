using System.Text;
using MinPlus.Numerics;

namespace MinPlus.Files;

/// <summary>A file that appears whole or not at all. It is written beside its place, and renamed on <see cref="Commit"/>.</summary>
internal sealed class AtomicFile : IDisposable
{
    private readonly string _path;
    private readonly string _draft;
    private StreamWriter? _text;

    /// <exception cref="InputException">The file cannot be made.</exception>
    public AtomicFile(string path)
    {
        try
        {
            _path = Target(path);
            _draft = Path.Join(Path.GetDirectoryName(_path), $".minplus-{Guid.NewGuid():N}.part");
            Stream = new FileStream(_draft, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            string cause = error switch
            {
                DirectoryNotFoundException or FileNotFoundException => "its folder does not exist, or takes no files",
                UnauthorizedAccessException => "permission is denied",
                ArgumentException => "it is not a valid path",
                _ => SystemMessage.Of(error),
            };
            throw new InputException($"Cannot write {NumberText.Quote(path, 300)}: {cause}. Choose another path.", error);
        }
    }

    public FileStream Stream { get; }

    /// <summary>UTF-8 with Unix line ends, on every system.</summary>
    public TextWriter Text => _text ??= new StreamWriter(Stream, new UTF8Encoding(false), 1 << 16, leaveOpen: true) { NewLine = "\n" };

    /// <summary>Fails now if the file could not be written later.</summary>
    public static void CheckWritable(string path) => new AtomicFile(path).Dispose();

    public static void WriteText(string path, Action<TextWriter> write)
    {
        using var file = new AtomicFile(path);
        write(file.Text);
        file.Commit();
    }

    public void Commit()
    {
        _text?.Flush();
        Stream.Flush(flushToDisk: true);
        Stream.Dispose();
        File.Move(_draft, _path, overwrite: true);
    }

    public void Dispose()
    {
        Stream.Dispose();
        File.Delete(_draft);
    }

    // Renaming would replace a link or a device rather than write to it, and would ignore a file's protection.
    private static string Target(string path)
    {
        var file = new FileInfo(path);
        file = file.LinkTarget is null ? file : new FileInfo(file.ResolveLinkTarget(returnFinalTarget: true)?.FullName ?? path);
        return Directory.Exists(file.FullName) || file.Name.Length == 0 ? throw new IOException("it is a folder")
            : Encoding.UTF8.GetByteCount(file.Name) > 255 ? throw new IOException("its name is too long")
            : file.DirectoryName is "/dev" or "/dev/pts" ? throw new IOException("it is a device, not a file")
            : file is { Exists: true, IsReadOnly: true } ? throw new UnauthorizedAccessException()
            : file.FullName;
    }
}
