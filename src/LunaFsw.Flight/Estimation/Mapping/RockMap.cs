using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>All the rock that has been seen: finely, to bring home, and in coarse patches, to steer by. All memory is taken here.</summary>
internal sealed class RockMap
{
    /// <summary>131,072 patches in 17 MB, which is about as much rock as the cloud holds.</summary>
    private const int PatchBits = 17;

    /// <summary>Fewer echoes in a patch may be dust, or a fault of the scanner.</summary>
    private const int SolidEchoes = 4;

    private readonly VoxelGrid<Patch> _patches = new(Patch.SizeM, PatchBits);

    public RockMap(double voxelM) => Cloud = new(voxelM, Sheets);

    public Sheets Sheets { get; } = new();

    public VoxelCloud Cloud { get; }

    public bool IsFull => Cloud.IsFull || _patches.IsFull;

    /// <param name="pointM">In the site frame.</param>
    public void Add(int sheet, Vec3 pointM)
    {
        var onSheetM = Sheets[sheet].FromSiteM(pointM);
        Cloud.Add(sheet, onSheetM);
        if (_patches.FindOrAdd(sheet, onSheetM) is >= 0 and var index)
        {
            _patches[index].Add(onSheetM);
        }
    }

    /// <summary>The plane of the latest sheet at a point, if it has one there. All is in the site frame.</summary>
    public (Vec3 MeanM, Vec3 Normal, double VarianceM2)? PlaneAt(Vec3 pointM)
    {
        ref readonly var sheet = ref Sheets[Sheets.Latest];
        if (_patches.Find(Sheets.Latest, sheet.FromSiteM(pointM)) is not (>= 0 and var index) || !_patches[index].IsPlane)
        {
            return null;
        }

        ref readonly var patch = ref _patches[index];
        return (sheet.ToSiteM(patch.MeanM), sheet.SheetToSite.Rotate(patch.Normal), patch.VarianceM2);
    }

    /// <summary>The middle of each patch of a sheet that is in a point's voxel or next to it. All is in the site frame.</summary>
    /// <param name="rocksM">With room for 27.</param>
    public Span<Vec3> RockRound(int sheet, Vec3 pointM, Span<Vec3> rocksM)
    {
        var (onSheetM, count) = (Sheets[sheet].FromSiteM(pointM), 0);
        for (var neighbour = 0; neighbour < 27; neighbour++)
        {
            var stepM = new Vec3(neighbour % 3 - 1, neighbour / 3 % 3 - 1, neighbour / 9 - 1) * Patch.SizeM;
            if (_patches.Find(sheet, onSheetM + stepM) is >= 0 and var index && _patches[index].Echoes >= SolidEchoes)
            {
                rocksM[count++] = Sheets[sheet].ToSiteM(_patches[index].MeanM);
            }
        }

        return rocksM[..count];
    }
}
