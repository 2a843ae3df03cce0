using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>All the rock that has been seen: finely, to bring home, and in coarse surfels, to steer by. All memory is taken here.</summary>
internal sealed class RockMap
{
    /// <summary>131,072 surfels in 17 MB, which is about as much rock as the cloud holds.</summary>
    private const int SurfelBits = 17;

    /// <summary>Fewer echoes in a surfel may be dust, or a fault of the scanner.</summary>
    private const int SolidEchoes = 4;

    private readonly VoxelGrid<Surfel> _surfels = new(Surfel.SizeM, SurfelBits);

    public RockMap(double voxelM) => Cloud = new(voxelM, Submaps);

    public Submaps Submaps { get; } = new();

    public VoxelCloud Cloud { get; }

    public bool IsFull => Cloud.IsFull || _surfels.IsFull;

    /// <param name="pointM">In the site frame.</param>
    public void Add(int submap, Vec3 pointM)
    {
        var onSubmapM = Submaps[submap].FromSiteM(pointM);
        Cloud.Add(submap, onSubmapM);
        if (_surfels.FindOrAdd(submap, onSubmapM) is >= 0 and var index)
        {
            _surfels[index].Add(onSubmapM);
        }
    }

    /// <summary>The plane of the latest submap at a point, if it has one there. All is in the site frame.</summary>
    public (Vec3 MeanM, Vec3 Normal, double VarianceM2)? PlaneAt(Vec3 pointM)
    {
        ref readonly var submap = ref Submaps[Submaps.Latest];
        if (_surfels.Find(Submaps.Latest, submap.FromSiteM(pointM)) is not (>= 0 and var index) || !_surfels[index].IsPlane)
        {
            return null;
        }

        ref readonly var surfel = ref _surfels[index];
        return (submap.ToSiteM(surfel.MeanM), submap.SubmapToSite.Rotate(surfel.Normal), surfel.VarianceM2);
    }

    /// <summary>The middle of each surfel of a submap that is in a point's voxel or next to it. All is in the site frame.</summary>
    /// <param name="rocksM">With room for 27.</param>
    public Span<Vec3> RockRound(int submap, Vec3 pointM, Span<Vec3> rocksM)
    {
        var (onSubmapM, count) = (Submaps[submap].FromSiteM(pointM), 0);
        for (var neighbour = 0; neighbour < 27; neighbour++)
        {
            var stepM = new Vec3(neighbour % 3 - 1, neighbour / 3 % 3 - 1, neighbour / 9 - 1) * Surfel.SizeM;
            if (_surfels.Find(submap, onSubmapM + stepM) is >= 0 and var index && _surfels[index].Echoes >= SolidEchoes)
            {
                rocksM[count++] = Submaps[submap].ToSiteM(_surfels[index].MeanM);
            }
        }

        return rocksM[..count];
    }
}
