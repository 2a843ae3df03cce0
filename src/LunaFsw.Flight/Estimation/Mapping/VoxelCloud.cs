using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>The map that is brought home: the mean of the echoes in each voxel.</summary>
internal sealed class VoxelCloud(double voxelM, Submaps submaps) : IPointCloud
{
    /// <summary>A million points in 32 MB: at half a metre, four times a large pit and the plain round it.</summary>
    private const int CapacityBits = 20;

    private readonly VoxelGrid<Mean> _grid = new(voxelM, CapacityBits);

    public int Count => _grid.Count;

    public bool IsFull => _grid.IsFull;

    public Vec3 PointM(int index) => submaps[_grid.SubmapOf(index)].ToSiteM(_grid[index].PointM);

    /// <param name="pointM">In the submap's coordinates.</param>
    public void Add(int submap, Vec3 pointM)
    {
        if (_grid.FindOrAdd(submap, pointM) is >= 0 and var index)
        {
            ref var mean = ref _grid[index];
            var meanM = mean.PointM + (pointM - mean.PointM) / (mean.Echoes + 1);
            mean = new((float)meanM.X, (float)meanM.Y, (float)meanM.Z, mean.Echoes + 1);
        }
    }

    private readonly record struct Mean(float X, float Y, float Z, int Echoes)
    {
        public Vec3 PointM => new(X, Y, Z);
    }
}
