using System.Globalization;

namespace LunaFsw.Telemetry.Pictures;

/// <summary>Each is a file's extension.</summary>
internal enum PictureFormat
{
    Png,
    Jpg,
}

internal sealed record StoredPicture(PictureNote Note, PictureFormat Format, string Path);

/// <summary>
/// A folder of pictures: <c>0001.png</c> or <c>0001.jpg</c>, each with <c>0001.json</c>. The note takes its name last, so a
/// picture is whole once it has one, and any process may read the folder while another fills it. All here allocates.
/// </summary>
internal sealed class PictureStore(string path)
{
    /// <summary>In a flight's folder.</summary>
    public const string FolderName = "photos";

    public const string NoteExtension = ".json";

    public const string DraftExtension = ".part";

    public string Path => path;

    public static PictureStore Of(string flightFolder) => new(System.IO.Path.Join(flightFolder, FolderName));

    public static string ExtensionOf(PictureFormat format) => format == PictureFormat.Png ? ".png" : ".jpg";

    public string PathOf(int number, PictureFormat format) => System.IO.Path.Join(path, $"{new PictureName(number, format)}");

    public string NotePathOf(int number) => System.IO.Path.Join(path, $"{new PictureName(number, null)}");

    /// <summary>Makes the folder if need be, and replaces a picture of that number.</summary>
    /// <exception cref="IOException">Or <see cref="UnauthorizedAccessException"/>: the folder cannot be written.</exception>
    public StoredPicture Put(in PictureNote note, PictureFormat format, ReadOnlySpan<byte> picture)
    {
        var draft = PathOf(note.Number, format) + DraftExtension;
        Directory.CreateDirectory(path);
        File.WriteAllBytes(draft, picture);
        return Adopt(note, format, draft);
    }

    /// <summary>As <see cref="Put"/>, for a whole picture in a file, which is moved.</summary>
    public StoredPicture Adopt(in PictureNote note, PictureFormat format, string file)
    {
        var (picturePath, notePath) = (PathOf(note.Number, format), NotePathOf(note.Number));
        Directory.CreateDirectory(path);
        File.Move(file, picturePath, overwrite: true);
        File.WriteAllBytes(notePath + DraftExtension, PictureNoteJson.Write(note));
        File.Move(notePath + DraftExtension, notePath, overwrite: true);
        return new(note, format, picturePath);
    }

    /// <returns>Null unless the picture and a readable note of that number are both there.</returns>
    public StoredPicture? Find(int number)
    {
        var noteFile = new FileInfo(NotePathOf(number));
        return noteFile is { Exists: true, Length: > 0 and <= PictureNoteJson.MaxBytes }
            && PictureNoteJson.Read(File.ReadAllBytes(noteFile.FullName)) is { } note && note.Number == number
            ? Enum.GetValues<PictureFormat>()
                .Select(format => new StoredPicture(note, format, PathOf(number, format)))
                .FirstOrDefault(picture => File.Exists(picture.Path))
            : null;
    }

    /// <summary>In order of number. None if there is no folder.</summary>
    public IReadOnlyList<StoredPicture> List() => !Directory.Exists(path) ? [] :
    [
        .. Directory.EnumerateFiles(path, "*" + NoteExtension)
            .Select(file => int.TryParse(System.IO.Path.GetFileNameWithoutExtension(file), CultureInfo.InvariantCulture, out var n) ? n : 0)
            .Where(number => number > 0).Distinct().Order().Select(Find).OfType<StoredPicture>(),
    ];
}
