using LunaFsw.Maths;

namespace LunaFsw.Flight;

/// <summary>The rock that has been seen. Read it on the control thread, or once the frames have stopped.</summary>
internal interface IPointCloud
{
    int Count { get; }

    /// <summary>In the site frame, as now best known. Points keep the order in which they were first seen.</summary>
    Vec3 PointM(int index);
}
