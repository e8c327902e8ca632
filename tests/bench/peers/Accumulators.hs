{-# OPTIONS_GHC -fno-do-lambda-eta-expansion -fno-do-eta-reduction #-}
{-# OPTIONS_GHC -fno-call-arity -fpedantic-bottoms #-}
{-# LANGUAGE BangPatterns, MagicHash, UnboxedTuples #-}
-- A term is a bare function. A stuck term is an accumulator: a function that collects its
-- arguments, as in Coq's native_compute. It is recognized by its code pointer, which GHC 9.0 allows
-- but does not promise. The definition of `main` is appended.
module Main (main) where

import GHC.Exts
import Unsafe.Coerce

newtype V = L (V -> V)
data N = N | A !N V
data Box a = Box a

{-# INLINE (%) #-}
(%) :: V -> V -> V
L f % a = f a

-- The simplifier would unfold `x x` without end.
{-# NOINLINE selfApply #-}
selfApply :: V -> V
selfApply x = x % x

{-# NOINLINE accu #-}
accu :: N -> Box V
accu n = Box (L (\a -> let !m = A n a in case noinline accu m of Box v -> v))

{-# NOINLINE var #-}
var :: V
var = case accu (noinline N) of Box v -> v

{-# INLINE code #-}
code :: V -> Word#
code v = case runRW# (\s -> case seq# v s of
  (# s, w #) -> case anyToAddr# w s of
    (# s, p #) -> readWordOffAddr# (int2Addr# (andI# (addr2Int# p) -8#)) 0# s) of (# _, c #) -> c

{-# NOINLINE count #-}
count :: Int -> V -> Int
count n0 v0 = go n0 v0 where
  !z = var
  !c = code z
  go !n u = case noinline id u of
    !v | isTrue# (eqWord# (code v) c) -> case unsafeCoerce v of Box s -> stuck n s
       | otherwise -> go (n + 1) (v % z)
  stuck !n N = n + 1
  stuck !n (A f a) = go (stuck (n + 1) f) a

