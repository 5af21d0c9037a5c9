namespace HydrantDispatch.Samples.Geography;

/// <summary>A place or an offset, in metres east and north of the town's centre.</summary>
internal readonly record struct Spot(double X, double Y)
{
    public double Length => Math.Sqrt((X * X) + (Y * Y));

    /// <summary>Radians anticlockwise from east.</summary>
    public double Angle => Math.Atan2(Y, X);

    /// <summary>This offset turned a quarter to the left.</summary>
    public Spot Left => new(-Y, X);

    public static Spot operator +(Spot a, Spot b) => new(a.X + b.X, a.Y + b.Y);

    public static Spot operator -(Spot a, Spot b) => new(a.X - b.X, a.Y - b.Y);

    public static Spot operator *(Spot a, double factor) => new(a.X * factor, a.Y * factor);

    public static Spot Polar(double angle, double length) => new(length * Math.Cos(angle), length * Math.Sin(angle));

    public double DistanceTo(Spot other) => (other - this).Length;

    public double Dot(Spot other) => (X * other.X) + (Y * other.Y);

    public Spot Towards(Spot other, double fraction) => this + ((other - this) * fraction);
}
