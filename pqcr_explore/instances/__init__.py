"""Problems by name: teaching examples, benchmark families and random polynomials."""
