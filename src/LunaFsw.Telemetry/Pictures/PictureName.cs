using System.Buffers.Text;
using System.Text;

namespace LunaFsw.Telemetry.Pictures;

/// <summary>
/// A file's name in a <see cref="PictureStore"/>. A name that comes over the link is read into one of these and written anew,
/// so it cannot lead elsewhere. Only <see cref="ToString"/> allocates.
/// </summary>
/// <param name="Format">Null for the picture's note.</param>
internal readonly record struct PictureName(int Number, PictureFormat? Format)
{
    /// <summary>No name is longer.</summary>
    public const int MaxBytes = 16;

    /// <returns>False for anything but a name as <see cref="Write"/> gives it.</returns>
    public static bool TryRead(ReadOnlySpan<byte> text, out PictureName name)
    {
        var isNumbered = Utf8Parser.TryParse(text, out int number, out _) && number > 0;
        name = new(number, text.EndsWith("png"u8) ? PictureFormat.Png : text.EndsWith("jpg"u8) ? PictureFormat.Jpg : null);
        Span<byte> written = stackalloc byte[MaxBytes];
        return isNumbered && text.SequenceEqual(written[..name.Write(written)]);
    }

    /// <returns>Its length.</returns>
    public int Write(Span<byte> into)
    {
        Utf8Formatter.TryFormat(Number, into, out var digits, new('D', 4));
        var extension = Format is { } format ? PictureStore.ExtensionOf(format) : PictureStore.NoteExtension;
        return digits + Encoding.UTF8.GetBytes(extension, into[digits..]);
    }

    public override string ToString()
    {
        Span<byte> text = stackalloc byte[MaxBytes];
        return Encoding.UTF8.GetString(text[..Write(text)]);
    }
}
