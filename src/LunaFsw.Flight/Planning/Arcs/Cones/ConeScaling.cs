using System.Runtime.CompilerServices;

namespace LunaFsw.Flight.Planning.Arcs.Cones;

/// <summary>
/// The Nesterov-Todd scaling W of every cone, which takes the slack s and its dual z to one point: W·z = W⁻¹·s = λ.
/// For a cone it is a size β and a hyperbolic rotation w, with W⁻² = (2·Jw·(Jw)ᵀ − J)/β² and J = diag(1, −1, …).
/// </summary>
internal sealed class ConeScaling(ConeProgram program)
{
    private const int MostRowsInCone = 4;

    // Jw, by row, and 1/β², by cone.
    private readonly double[] _turn = new double[program.MostRows];
    private readonly double[] _weight = new double[program.MostRows];

    /// <summary>The longest step is 1 over this; it is 0 if the cones set no limit.</summary>
    public double Steepness(ReadOnlySpan<double> point, ReadOnlySpan<double> step)
    {
        double most = 0;
        for (var cone = 0; cone < program.Cones; cone++)
        {
            ReadOnlySpan<double> p = point[program.RowsOf(cone)], d = step[program.RowsOf(cone)];
            double inside = Hyperbolic(p, p), cross = Hyperbolic(p, d);
            var root = p.Length == 1 ? 0 : Math.Sqrt(Math.Max(0, cross * cross - inside * Hyperbolic(d, d)));
            most = root - cross > most * inside ? (root - cross) / inside : most;
        }

        return most;
    }

    public void Fit(ReadOnlySpan<double> slack, ReadOnlySpan<double> dual)
    {
        for (var cone = 0; cone < program.Cones; cone++)
        {
            var rows = program.RowsOf(cone);
            ReadOnlySpan<double> s = slack[rows], z = dual[rows];
            var turn = _turn.AsSpan(rows);
            if (s.Length == 1)
            {
                (turn[0], _weight[cone]) = (1, z[0] / s[0]);
                continue;
            }

            double sSize = Math.Sqrt(Hyperbolic(s, s)), zSize = Math.Sqrt(Hyperbolic(z, z));
            var perGamma = 1 / Math.Sqrt(2 + 2 * Lists.Dot(s, z) / (sSize * zSize));
            double bySlack = perGamma / sSize, byDual = perGamma / zSize;
            turn[0] = s[0] * bySlack + z[0] * byDual;
            for (var i = 1; i < s.Length; i++)
            {
                turn[i] = z[i] * byDual - s[i] * bySlack;
            }

            _weight[cone] = zSize / sSize;
        }
    }

    /// <summary>Adds Aᵀ·W⁻²·A.</summary>
    public void AddNormalMatrix(BandMatrix matrix)
    {
        for (var cone = 0; cone < program.Cones; cone++)
        {
            var terms = program.TermsOf(cone);
            var head = program.RowsOf(cone).Start.Value;
            for (var i = 0; i < terms.Length; i++)
            {
                var (row, variable, weight) = terms[i];
                weight *= _weight[cone];
                double across = 2 * _turn[row] * weight, own = row == head ? -weight : weight;
                for (var j = 0; j <= i; j++)
                {
                    ref readonly var other = ref terms[j];
                    var value = (across * _turn[other.Row] + (other.Row == row ? own : 0)) * other.Weight;
                    matrix.Add(variable, other.Variable, other.Variable == variable && j != i ? 2 * value : value);
                }
            }
        }
    }

    /// <summary>rows = W⁻²·rows.</summary>
    public void Weigh(Span<double> rows)
    {
        for (var cone = 0; cone < program.Cones; cone++)
        {
            Span<double> v = rows[program.RowsOf(cone)], turn = _turn.AsSpan(program.RowsOf(cone));
            var along = 2 * Lists.Dot(turn, v);
            v[0] = -v[0];
            for (var i = 0; i < v.Length; i++)
            {
                v[i] = (along * turn[i] + v[i]) * _weight[cone];
            }
        }
    }

    /// <summary>Mehrotra's correction: W·(λ \ (centre·e − W⁻¹·Δs ∘ W·Δz)), with ∘ the cone's product and \ its inverse.</summary>
    public void Correct(ReadOnlySpan<double> dual, ReadOnlySpan<double> slackStep, ReadOnlySpan<double> dualStep, double centre,
        Span<double> rows)
    {
        Span<double> lambda = stackalloc double[MostRowsInCone], a = stackalloc double[MostRowsInCone],
            b = stackalloc double[MostRowsInCone];
        for (var cone = 0; cone < program.Cones; cone++)
        {
            var range = program.RowsOf(cone);
            Span<double> result = rows[range], turn = _turn.AsSpan(range);
            if (result.Length == 1)
            {
                result[0] = (centre - slackStep[range][0] * dualStep[range][0]) / dual[range][0];
                continue;
            }

            // β cancels in the product, and again between W and λ.
            var count = result.Length;
            Rotate(turn, -1, dual[range], lambda);
            Rotate(turn, 1, slackStep[range], a);
            Rotate(turn, -1, dualStep[range], b);
            result[0] = centre - Lists.Dot(a[..count], b);
            for (var i = 1; i < count; i++)
            {
                result[i] = -(a[0] * b[i] + b[0] * a[i]);
            }

            a[0] = Hyperbolic(lambda[..count], result) / Hyperbolic(lambda[..count], lambda);
            for (var i = 1; i < count; i++)
            {
                a[i] = (result[i] - a[0] * lambda[i]) / lambda[0];
            }

            Rotate(turn, -1, a[..count], result);
        }
    }

    /// <summary>aᵀ·J·b.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Hyperbolic(ReadOnlySpan<double> a, ReadOnlySpan<double> b) => a[0] * b[0] - Lists.Dot(a[1..], b[1..]);

    /// <summary>W/β for a <paramref name="sign"/> of −1, and its inverse for 1.</summary>
    private static void Rotate(ReadOnlySpan<double> turn, int sign, ReadOnlySpan<double> from, Span<double> result)
    {
        var across = sign * Lists.Dot(turn[1..], from[1..]);
        var share = sign * (from[0] + across / (1 + turn[0]));
        result[0] = turn[0] * from[0] + across;
        for (var i = 1; i < from.Length; i++)
        {
            result[i] = from[i] + share * turn[i];
        }
    }
}
