using LunaFsw.Maths;

namespace LunaFsw.Flight.Planning.Arcs;

/// <summary>The space that an arc must keep to, given as convex regions near a path.</summary>
internal interface ICorridor
{
    /// <summary>Where a path between the request's ends might be at each node, to start from.</summary>
    void Sketch(in ArcRequest request, Span<Vec3> nodesM);

    /// <summary>Fences that are both clear of the rock, and leave this chord the most room.</summary>
    /// <param name="bulgeM">How far the flown path may be from the chord.</param>
    (Fence Main, Fence Floor) Around(Vec3 fromM, Vec3 toM, double bulgeM);

    /// <summary>By the true shape of the rock, not by the fences.</summary>
    bool IsClear(Vec3 pointM);
}
