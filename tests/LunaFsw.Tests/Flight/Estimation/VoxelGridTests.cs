using CsCheck;
using LunaFsw.Flight.Estimation.Mapping;
using LunaFsw.Maths;

namespace LunaFsw.Tests.Flight.Estimation;

public sealed class VoxelGridTests
{
    [Fact]
    public void Points_share_a_cell_only_if_they_share_a_voxel_and_a_submap() =>
        Gen.Select(Gen.Int[0, 63], Gen.Double[-3, 3], Gen.Double[-3, 3], Gen.Double[-3, 3]).Array[200].Check(points =>
        {
            var (grid, expected) = (new VoxelGrid<int>(voxelM: 2, capacityBits: 9), new Dictionary<(int, double, double, double), int>());
            foreach (var (submap, x, y, z) in points)
            {
                var voxel = (submap, Math.Floor(x / 2), Math.Floor(y / 2), Math.Floor(z / 2));
                Assert.Equal(expected.GetValueOrDefault(voxel, -1), grid.Find(submap, new(x, y, z)));
                expected.TryAdd(voxel, expected.Count);
                Assert.Equal(expected[voxel], grid.FindOrAdd(submap, new(x, y, z)));
                Assert.Equal(submap, grid.SubmapOf(expected[voxel]));
            }
        }, count: 30);

    [Fact]
    public void A_full_grid_keeps_what_it_has_and_takes_no_more()
    {
        var grid = new VoxelGrid<int>(voxelM: 1, capacityBits: 10);
        int[] cells = [.. Enumerable.Range(0, 1100).Select(i => grid.FindOrAdd(0, new(i % 40, i / 40, 0)))];

        Assert.Equal([.. Enumerable.Range(0, 1024), .. Enumerable.Repeat(-1, 76)], cells);
        Assert.True(grid.IsFull);
        Assert.Equal(41, grid.FindOrAdd(0, new(1.5, 1.5, 0.5)));
    }

    [Fact]
    public void A_submap_that_is_moved_takes_its_points_along_and_leaves_the_others()
    {
        var map = new RockMap(voxelM: 0.5);
        map.Add(Submaps.Open, new(1, 2, 3));
        map.Submaps.Begin(new(100, 0, 0));
        map.Add(map.Submaps.Latest, new(110.1, 0.1, 0.1));
        map.Add(map.Submaps.Latest, new(110.3, 0.1, 0.1));
        map.Submaps.MoveLatest(shiftM: new(0, 0, -1), turnRad: new(0, 0, Math.PI / 2));

        Assert.Equal(2, map.Cloud.Count);
        Assert.Equal(new(1, 2, 3), map.Cloud.PointM(0));
        Assert.InRange((map.Cloud.PointM(1) - new Vec3(99.9, 10.2, -0.9)).Length, 0, 1e-4);
    }
}
