using LunaFsw.Maths;

namespace LunaFsw.Plant.Chance;

/// <summary>Marsaglia and Tsang's cover of the normal curve by layers of equal area; the lowest includes the tail.</summary>
internal static class Ziggurat
{
    public const int Layers = 256;

    // The one pair of values for which 256 layers end exactly at the top of the curve.
    public const double TailStart = 3.6541528853610088;
    private const double LayerArea = 0.00492867323399;

    /// <summary>The half-width of each layer from the bottom up, then zero.</summary>
    public static readonly double[] Edges = StackLayers();

    public static readonly double[] Heights = [.. Edges.Select(Curve)];

    /// <summary>By a layer's number: its half-width over 2^52, and that of the layer above.</summary>
    public static readonly (double PerCount, double Inner)[] Widths = [.. Edges.Zip(Edges[1..], (own, above) => (own / (1L << 52), above))];

    public static double Curve(double x) => Portable.Exp(-x * x / 2);

    private static double[] StackLayers()
    {
        var edges = new double[Layers + 1];
        edges[0] = LayerArea / Curve(TailStart);
        edges[1] = TailStart;
        for (var layer = 2; layer < Layers; layer++)
        {
            edges[layer] = Math.Sqrt(-2 * Portable.Log(Curve(edges[layer - 1]) + LayerArea / edges[layer - 1]));
        }

        return edges;
    }
}
