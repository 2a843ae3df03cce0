using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>A rigid part of the map. Its coordinates are the site's as they were believed when it was begun.</summary>
/// <param name="OriginM">Where it was begun, in its own coordinates.</param>
/// <param name="AnchorM">The same point in the site frame, as now best known.</param>
internal readonly record struct Submap(Vec3 OriginM, Vec3 AnchorM, Quat SubmapToSite)
{
    public static Submap BegunAt(Vec3 positionM) => new(positionM, positionM, Quat.Identity);

    public Vec3 ToSiteM(Vec3 pointM) => AnchorM + SubmapToSite.Rotate(pointM - OriginM);

    public Vec3 FromSiteM(Vec3 pointM) => OriginM + SubmapToSite.RotateBack(pointM - AnchorM);
}

/// <summary>Where each submap lies. The filter moves the latest as a whole, which corrects all rock seen before.</summary>
internal sealed class Submaps
{
    /// <summary>The submap of what is seen from the open. It is never matched, and stays where it was believed to be.</summary>
    public const int Open = 0;

    /// <summary>What a key of a <see cref="VoxelGrid{TCell}"/> has room for.</summary>
    private const int Capacity = 64;

    private readonly Submap[] _submaps = [.. Enumerable.Repeat(Submap.BegunAt(Vec3.Zero), Capacity)];

    /// <summary><see cref="Open"/> until walls have been met.</summary>
    public int Latest { get; private set; }

    public bool HasRoom => Latest + 1 < Capacity;

    public ref readonly Submap this[int index] => ref _submaps[index];

    public void Begin(Vec3 positionM) => _submaps[++Latest] = Submap.BegunAt(positionM);

    /// <param name="turnRad">About its anchor.</param>
    public void MoveLatest(Vec3 shiftM, Vec3 turnRad)
    {
        ref var submap = ref _submaps[Latest];
        submap = submap with
        {
            AnchorM = submap.AnchorM + shiftM,
            SubmapToSite = (Quat.FromRotationVector(turnRad) * submap.SubmapToSite).Normalized(),
        };
    }
}
