using LunaFsw.Maths;
using LunaFsw.Missions.Vehicles;
using LunaFsw.Reports.Pages;
using LunaFsw.Telemetry.Pictures;

namespace LunaFsw.Reports.Photos;

/// <param name="Read">Gives the bytes of a PNG or a JPEG.</param>
internal sealed record GalleryItem(PictureNote Note, Func<byte[]> Read);

/// <summary>A report's pictures, each with its time and pose.</summary>
internal static class Gallery
{
    /// <summary>Keeps the page to a megabyte or so of pictures.</summary>
    public const int MostShown = 48;

    public static void AddTo(Page page, IReadOnlyList<GalleryItem> items, CameraSpec camera)
    {
        var count = Math.Min(items.Count, MostShown);
        var shown = Enumerable.Range(0, count).Select(i => items[(int)((long)i * (items.Count - 1) / Math.Max(1, count - 1))]);
        page.Add(
            "Pictures",
            (count < items.Count ? $"{count} of the {items.Count} pictures, evenly chosen; all are in their folder. " : "")
                + "Time, place (east, north, up) and line of sight are the vehicle's own estimate at the middle of the exposure.",
            [.. shown.Select(item => Tile(item, camera))]);
    }

    private static Tile Tile(GalleryItem item, CameraSpec camera)
    {
        var (note, (sin, cos)) = (item.Note, Math.SinCos(camera.TiltDeg * Units.RadPerDeg));
        var sight = note.BodyToSite.Rotate(new(sin, 0, -cos));
        var bearingDeg = (Math.Round(Math.Atan2(sight.X, sight.Y) * Units.DegPerRad) + 360) % 360;
        var riseDeg = Math.Atan2(sight.Z, sight.Horizontal.Length) * Units.DegPerRad;
        var (eastM, northM, upM) = note.PositionM;
        return new(
            Thumbnail.Of(item.Read),
            $"{note.Number}: {note.TimeS:F1} s{(note.Waypoint > 0 ? $", waypoint {note.Waypoint}" : "")}",
            note.PositionM.IsFinite && sight.IsFinite
                ? [$"at {eastM:0.0;-0.0;0.0}, {northM:0.0;-0.0;0.0}, {upM:0.0;-0.0;0.0} m",
                    $"facing {bearingDeg:000}°, {Math.Abs(riseDeg):F0}° {(riseDeg > 0 ? "up" : "down")}"]
                : ["pose unknown"]);
    }
}
