using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>A rigid part of the map. Its coordinates are the site's as they were believed when it was begun.</summary>
/// <param name="OriginM">Where it was begun, in its own coordinates.</param>
/// <param name="AnchorM">The same point in the site frame, as now best known.</param>
internal readonly record struct Sheet(Vec3 OriginM, Vec3 AnchorM, Quat SheetToSite)
{
    public static Sheet BegunAt(Vec3 positionM) => new(positionM, positionM, Quat.Identity);

    public Vec3 ToSiteM(Vec3 pointM) => AnchorM + SheetToSite.Rotate(pointM - OriginM);

    public Vec3 FromSiteM(Vec3 pointM) => OriginM + SheetToSite.RotateBack(pointM - AnchorM);
}

/// <summary>Where each sheet lies. The filter moves the latest as a whole, so what it learns later corrects all rock seen before.</summary>
internal sealed class Sheets
{
    /// <summary>The sheet of what is seen from the open. It is never matched, and stays where it was believed to be.</summary>
    public const int Open = 0;

    /// <summary>What a key of a <see cref="VoxelGrid{TCell}"/> has room for.</summary>
    private const int Capacity = 64;

    private readonly Sheet[] _sheets = [.. Enumerable.Repeat(Sheet.BegunAt(Vec3.Zero), Capacity)];

    /// <summary><see cref="Open"/> until walls have been met.</summary>
    public int Latest { get; private set; }

    public bool HasRoom => Latest + 1 < Capacity;

    public ref readonly Sheet this[int index] => ref _sheets[index];

    public void Begin(Vec3 positionM) => _sheets[++Latest] = Sheet.BegunAt(positionM);

    /// <param name="turnRad">About its anchor.</param>
    public void MoveLatest(Vec3 shiftM, Vec3 turnRad)
    {
        ref var sheet = ref _sheets[Latest];
        sheet = sheet with
        {
            AnchorM = sheet.AnchorM + shiftM,
            SheetToSite = (Quat.FromRotationVector(turnRad) * sheet.SheetToSite).Normalized(),
        };
    }
}
