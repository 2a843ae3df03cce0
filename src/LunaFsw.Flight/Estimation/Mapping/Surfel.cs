using LunaFsw.Maths;

namespace LunaFsw.Flight.Estimation.Mapping;

/// <summary>The rock in one coarse voxel: the mean and spread of its echoes, and the plane through them if they lie on one.</summary>
internal struct Surfel
{
    /// <summary>Large enough to gather a plane's worth of echoes in a fast descent, and small enough to follow rough rock.</summary>
    public const double SizeM = 2;

    /// <summary>The plane is fitted anew each time that this many more echoes have come.</summary>
    private const int EchoesPerFit = 8;

    /// <summary>Then it takes no more, or the map would follow the drift that it is there to show.</summary>
    private const int MostEchoes = 48;

    /// <summary>Echoes that are narrower than this, one sigma, lie along a line and show no plane.</summary>
    private const double LeastWidthM = 0.2;

    /// <summary>Of its width. Anything thicker is an edge or a boulder.</summary>
    private const double MostThicknessShare = 0.35;

    // Sums of the products of the echoes' offsets from their mean: xx, yy, zz, and xy, yz, zx.
    private Vec3 _squaresM2;
    private Vec3 _productsM2;

    public int Echoes { get; private set; }

    public Vec3 MeanM { get; private set; }

    /// <summary>Of either sign; zero unless the echoes lie on a plane.</summary>
    public Vec3 Normal { get; private set; }

    /// <summary>Of the echoes, along the normal.</summary>
    public double VarianceM2 { get; private set; }

    public readonly bool IsPlane => Normal != Vec3.Zero;

    public void Add(Vec3 pointM)
    {
        if (Echoes == MostEchoes)
        {
            return;
        }

        var beforeM = pointM - MeanM;
        MeanM += beforeM / ++Echoes;
        var afterM = pointM - MeanM;
        _squaresM2 += beforeM.Times(afterM);
        _productsM2 += beforeM.Times(new(afterM.Y, afterM.Z, afterM.X));
        if (Echoes % EchoesPerFit == 0)
        {
            Fit();
        }
    }

    private void Fit()
    {
        var ((xx, yy, zz), (xy, yz, zx)) = (_squaresM2, _productsM2);
        Span<double> spreads = stackalloc double[3], axes = stackalloc double[9];
        SymmetricEigen.Solve([xx, xy, zx, xy, yy, yz, zx, yz, zz], spreads, axes);

        // A plane has used up three of the echoes' freedoms.
        var (varianceM2, widthM2) = (Math.Max(0, spreads[0]) / (Echoes - 3), spreads[1] / (Echoes - 1));
        var isPlane = widthM2 > LeastWidthM * LeastWidthM && varianceM2 < MostThicknessShare * MostThicknessShare * widthM2;
        (Normal, VarianceM2) = (isPlane ? new(axes[0], axes[1], axes[2]) : Vec3.Zero, varianceM2);
    }
}
