using System.Text;
using System.Text.RegularExpressions;
using LunaFsw.Missions;
using LunaFsw.Plant.Pictures;
using LunaFsw.Simulation.Output;
using LunaFsw.Simulation.Results;
using LunaFsw.Telemetry.Log;
using LunaFsw.Telemetry.Pictures;
using SkiaSharp;

namespace LunaFsw.Reports.Photos;

/// <summary>A simulated flight's <c>photos/</c>. An earlier flight's pictures go where its log will: photos-1 with flight-1.mcap.</summary>
internal sealed partial class Album(OutputFolder folder, bool hasCamera)
{
    private readonly PictureStore store = PictureStore.Of(folder.Path);
    private readonly HashSet<int> stored = [];
    private bool isClear;

    /// <summary>Where earlier pictures were moved to; null if there were none.</summary>
    public string? EarlierFolder { get; private set; }

    /// <summary>Before the flight, so that none is flown in vain.</summary>
    /// <exception cref="OutputException">The pictures could not be written.</exception>
    public static Album In(OutputFolder folder, Mission mission)
    {
        var hasCamera = mission.Vehicle.Camera is not null;
        if (hasCamera)
        {
            OutputFolder.At(PictureStore.Of(folder.Path).Path, []).Dispose();
        }

        return new(folder, hasCamera);
    }

    /// <summary>The pictures that go with a log.</summary>
    public static PictureStore Beside(string logPath)
    {
        var parent = Path.GetDirectoryName(logPath) ?? "";
        var aside = Path.Join(parent, PictureStore.FolderName + AsideLog().Match(Path.GetFileName(logPath)).Groups[1].Value);
        return Directory.Exists(aside) ? new(aside) : PictureStore.Of(parent);
    }

    public static byte[] Png(GreyPicture picture)
    {
        using var image = SKImage.FromPixelCopy(new(picture.Width, picture.Height, SKColorType.Gray8, SKAlphaType.Opaque), picture.Pixels);
        using var png = image.Encode(SKEncodedImageFormat.Png, 100);
        return png.ToArray();
    }

    /// <summary>Once: moves aside the pictures of an earlier flight, and any file whose name this flight may need.</summary>
    public void Clear() => OutputException.Guard(store.Path, () =>
    {
        string[] earlier = isClear || !Directory.Exists(store.Path) ? []
            : hasCamera ? [.. Directory.EnumerateFiles(store.Path).Where(file => PictureName.TryRead(NameOf(file), out _))]
            : [.. store.List().SelectMany(picture => new[] { store.NotePathOf(picture.Note.Number), picture.Path })];
        if (earlier.Length > 0)
        {
            Directory.CreateDirectory(EarlierFolder = NextAside());
            Move(earlier, EarlierFolder);
            if (!Directory.EnumerateFileSystemEntries(store.Path).Any() && !hasCamera)
            {
                Directory.Delete(store.Path);
            }
        }

        isClear = true;
    });

    /// <summary>Undoes <see cref="Clear"/>, for a flight that never began.</summary>
    public void PutBack() => OutputException.Guard(store.Path, () =>
    {
        if (EarlierFolder is not null)
        {
            Move(Directory.GetFiles(EarlierFolder), Directory.CreateDirectory(store.Path).FullName);
            Directory.Delete(EarlierFolder);
        }

        (EarlierFolder, isClear) = (null, false);
    });

    /// <summary>In flight. A picture that cannot be stored now must not end the flight, and is left to <see cref="Complete"/>.</summary>
    public void Offer(Photo photo)
    {
        try
        {
            Complete([photo]);
        }
        catch (OutputException)
        {
            // Complete reports it, if it lasts.
        }
    }

    /// <summary>Stores those that are not stored yet.</summary>
    public void Complete(IEnumerable<Photo> photos)
    {
        Clear();
        foreach (var photo in photos.Where(photo => !stored.Contains(photo.Note.Number)))
        {
            OutputException.Guard(store.Path, () => store.Put(photo.Note, PictureFormat.Png, Png(photo.Picture.Value)));
            stored.Add(photo.Note.Number);
        }
    }

    private static byte[] NameOf(string file) => Encoding.UTF8.GetBytes(Path.GetFileName(file));

    private static void Move(IEnumerable<string> files, string toFolder)
    {
        foreach (var file in files)
        {
            File.Move(file, Path.Join(toFolder, Path.GetFileName(file)));
        }
    }

    [GeneratedRegex(@"^flight(-[0-9]+)\.mcap$")]
    private static partial Regex AsideLog();

    private string NextAside() => Enumerable.Range(1, int.MaxValue - 1)
        .Where(number => !Path.Exists(folder.AsidePathOf(LogFormat.FileName, number)))
        .Select(number => folder.AsidePathOf(PictureStore.FolderName, number))
        .First(path => !Path.Exists(path));
}
